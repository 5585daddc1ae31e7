import { setImmediate } from 'node:timers/promises';
import FlatQueue from 'flatqueue';
import { randomStream } from '../../math/random.js';
import { corridorsOf } from './corridors.js';
import type { Workbench } from './workbench.js';

/** All offers are valued afresh this many times as the money is spent. In between, only each before it is taken. */
const ROUNDS = 8;
/** A small network leaves effort over, which goes to other starts. */
const MOST_EFFORT = 4e6;
const MOST_TRIES = 100;

/** The beginning of a list of steps that gains most for its cost, within the budget. */
function bestBuy(bench: Workbench, offer: readonly number[], budget: number): { steps: number[]; ratio: number } {
  const { spent, gained } = bench;
  const standing = bench.steps.length;
  let [count, ratio] = [0, 0];
  for (const step of offer) {
    if (!bench.isLeft(step) || bench.spent + bench.prices.cost[step] > budget) continue;
    bench.take(step);
    const own = (bench.gained - gained) / (bench.spent - spent);
    if (own > ratio) [count, ratio] = [bench.steps.length - standing, own];
  }
  const steps = bench.steps.slice(standing, standing + count);
  bench.keep(standing);
  return { steps, ratio };
}

/** Takes the best buy again and again, and gives each that it took. */
async function grow(bench: Workbench, budget: number, onRound: () => void): Promise<number[][]> {
  const { cost } = bench.prices;
  const bought: number[][] = [];
  for (let before = -1; bought.length > before;) {
    await setImmediate();
    onRound();
    before = bought.length;
    const singles = [...cost.keys()].filter((step) => bench.isLeft(step) && bench.spent + cost[step] <= budget);
    if (singles.length === 0) break;
    const offers = [...singles.map((step) => [step]), ...corridorsOf(bench, budget - bench.spent)];
    const queue = new FlatQueue<number>();
    offers.forEach((offer, i) => {
      const { ratio } = bestBuy(bench, offer, budget);
      if (ratio > 0) queue.push(i, -ratio);
    });
    for (const until = bench.spent + budget / ROUNDS; queue.length > 0 && bench.spent <= until;) {
      const i = queue.pop() as number;
      const { steps, ratio } = bestBuy(bench, offers[i], budget);
      const isBest = ratio > 0 && ratio >= -(queue.peekValue() ?? 0);
      if (isBest) bought.push(steps);
      for (const step of isBest ? steps : []) bench.take(step);
      if (ratio > 0 && (!isBest || offers[i].length > steps.length)) queue.push(i, -ratio);
    }
  }
  return bought;
}

/**
 * The steps that gain most within a budget, best buy first, in groups that were bought together. Those that stand on
 * the bench already are required, and are not among them. It leaves the whole plan standing.
 */
export async function choosePlan(
  bench: Workbench,
  budget: number,
  onProgress: (share: number) => void = () => undefined,
): Promise<number[][]> {
  const [required, { prices }] = [bench.steps.length, bench];
  const groups = await grow(bench, budget, () => onProgress(bench.spent / budget));
  const first = { steps: groups.flat(), gained: bench.gained };
  const left = [...prices.cost.keys()].filter((step) => prices.cost[step] <= budget);
  const random = randomStream('retrofit');
  let best = first;
  for (
    let tries = Math.min(MOST_TRIES, Math.floor(MOST_EFFORT / bench.effort) - 1);
    tries > 0 && left.length > 0;
    tries--
  ) {
    const keptShare = tries % 4 === 0 ? 0 : 0.7;
    const forced = [0, 1].slice(tries % 2).map(() => left[Math.floor(random.uniform() * left.length)]);
    bench.keep(required);
    for (const step of [...forced, ...best.steps.filter(() => random.uniform() < keptShare)])
      if (bench.isLeft(step) && bench.spent + prices.cost[step] <= budget) bench.take(step);
    await grow(bench, budget, () => onProgress(1));
    if (bench.gained > best.gained * (1 + 1e-9)) best = { steps: bench.steps.slice(required), gained: bench.gained };
  }
  bench.keep(required);
  if (best === first) {
    for (const step of first.steps) bench.take(step);
    return groups;
  }
  // The same search among the chosen steps alone puts them in order, and leaves out any that gains nothing.
  const chosen = new Set(best.steps);
  bench.prices = { ...prices, cost: prices.cost.map((cost, step) => (chosen.has(step) ? cost : Infinity)) };
  const ordered = await grow(bench, budget, () => onProgress(1));
  const rest = best.steps.filter((step) => bench.isLeft(step) && bench.gained < best.gained * (1 - 1e-9));
  for (const step of rest) if (bench.spent + prices.cost[step] <= budget) bench.take(step);
  bench.prices = prices;
  return [...ordered, rest.filter((step) => !bench.isLeft(step))].filter(({ length }) => length > 0);
}
