import { pick } from '../../math/columns.js';
import { sum } from '../../math/statistics.js';
import { choosePlan } from '../../planning/retrofit/choose.js';
import { stepsByScore } from '../../planning/retrofit/rules.js';
import { Workbench } from '../../planning/retrofit/workbench.js';
import { inputError } from '../../problems/input-error.js';
import { listed } from '../../problems/wording.js';
import { fieldCount, LANES } from '../../simulation/draws.js';
import type { Run } from '../analyses/run-context.js';
import type { PlanCase } from './plan-case.js';

/** What was chosen, before it is measured. */
export interface Choice {
  budget: number;
  costOfEverything: number;
  /** The steps in order, in groups that were bought together. */
  groups: number[][];
  rules: Record<string, number[]>;
  /** That it was chosen on. */
  trials: number;
}

const DEFAULT_BUDGET = '5%';
/** Kept trials take about 100 bytes for each link and field. */
const LINK_FIELDS = { usual: 1e6, most: 3e7 };
const FIELDS = { least: 8, most: 256 };
/** With no value for a gain, all the loss that can be avoided weighs as this share of all that can be reached. */
const TIE_BREAK = 1e-7;

export function fieldsToChooseOn(run: Run, { network }: PlanCase): number {
  const [stated, links] = [run.town.study.settings.plan?.trials, network.arcs.linkCount];
  if (!stated)
    return Math.max(
      FIELDS.least,
      Math.min(FIELDS.most, run.trials('').fieldCount, Math.floor(LINK_FIELDS.usual / links)),
    );
  if (fieldCount(stated) * links <= LINK_FIELDS.most) return fieldCount(stated);
  throw inputError(
    'plan.trials',
    'So many trials of so large a network do not fit in memory.',
    `Use at most ${LANES * Math.floor(LINK_FIELDS.most / links)}.`,
  );
}

function unitsNamed({ name, ids }: PlanCase, key: string, named: readonly (string | number)[] = []): number[] {
  const units = new Map(named.length > 0 ? ids.map((id, unit) => [id.normalize('NFKC'), unit]) : []);
  const found = named.map((id) => units.get(String(id).normalize('NFKC')) ?? -1);
  const missing = named.filter((_, i) => found[i] < 0);
  if (missing.length === 0) return [...new Set(found)];
  throw inputError(
    `plan.${name}.${key}`,
    `There is no ${listed(missing, 10)} among the ${name}.`,
    'Use ids from the results; put those with leading zeros in quotes.',
  );
}

/** A bench with no trials yet. What may not be done has no price, and nothing is quite free. */
export function benchFor(run: Run, own: PlanCase): Workbench {
  const excluded = new Set(unitsNamed(own, 'exclude', run.town.study.settings.plan?.[own.name]?.exclude));
  const cost = own.cost.map((price, step) =>
    excluded.has(Math.floor(step / own.network.kinds)) ? Infinity : Math.max(price, 1e-9),
  );
  return new Workbench(own.network, { cost });
}

export async function makePlan(run: Run, own: PlanCase, bench: Workbench, fields: number): Promise<Choice> {
  const { name, network, lossAvoided, gainIn } = own;
  const { kinds } = network;
  const { budget: stated = DEFAULT_BUDGET, require, value } = run.town.study.settings.plan?.[name] ?? {};
  const { cost } = bench.prices;
  const costOfEverything = sum(own.cost.filter(Number.isFinite));
  // A hair is added, so that all of everything is not missed by rounding.
  const budget =
    typeof stated === 'number'
      ? stated
      : (costOfEverything * parseFloat(stated) * (stated.startsWith('100') ? 1 + 1e-12 : 1)) / 100;
  const perLoss =
    gainIn === 'loss'
      ? 1
      : value
        ? 1 / value
        : own.spendsOnLoss
          ? (TIE_BREAK * sum(network.weight)) / sum(lossAvoided)
          : 0;
  bench.prices.bonus = lossAvoided.map((loss) => loss * perLoss || 0);

  const required = unitsNamed(own, 'require', require).map((unit) => {
    const steps = own.measures.map((_, kind) => unit * kinds + kind).filter((step) => bench.isLeft(step));
    if (steps.length === 0)
      throw inputError(
        `plan.${name}.require`,
        `Nothing can be done to ${listed([own.ids[unit]])}: it is excluded, or is as good as a retrofit would make it.`,
        'Remove it from the list.',
      );
    const [best] = bench.bestStep(unit);
    return best < 0 ? steps[0] : best;
  });
  for (const step of required) bench.take(step);
  if (bench.spent > budget)
    throw inputError(
      `plan.${name}.require`,
      `These cost ${money(bench.spent)}, which is over the budget of ${money(budget)}.`,
      'Raise the budget, or require less.',
    );
  // The one rule that minds the cost: the chance of failure that a sum removes, times all that lies behind it.
  const { betweenness: behind } = own.rules as Partial<PlanCase['rules']>;
  const scores = {
    ...own.rules,
    ...(behind && { risk_per_cost: Array.from(behind, (weight, unit) => weight * bench.bestStep(unit)[1]) }),
  };
  const rules = Object.fromEntries(
    Object.entries(scores).map(([rule, score]) => [rule, stepsByScore(bench, score, budget)]),
  );
  const { onProgress, signal } = run.trials(`Plan for ${name}`);
  const groups = await choosePlan(bench, budget, (share) => {
    signal?.throwIfAborted();
    onProgress?.(Math.min(99, Math.floor(100 * share)), 100);
  });
  onProgress?.(100, 100);
  if (bench.steps.length === 0) {
    const cheapest = cost.reduce((least, price) => Math.min(least, price), Infinity);
    const [cause, cure] =
      cheapest === Infinity
        ? ['There is nothing to retrofit.', 'Check what is excluded.']
        : cheapest > budget
          ? [
              `The budget of ${money(budget)} is too small for anything: the cheapest measure costs ${money(cheapest)}.`,
              'Raise it, or check that it is in the unit of the costs.',
            ]
          : [
              `No measure within the budget of ${money(budget)} gains anything in this earthquake.`,
              'Raise it, or try stronger shaking.',
            ];
    run.findings.warnings.push({ place: `plan.${name}.budget`, cause, cure });
  }
  return {
    budget,
    costOfEverything,
    rules,
    groups: [...required.map((step) => [step]), ...groups],
    trials: fields * LANES,
  };
}

const money = (amount: number): string => amount.toLocaleString('en-US', { maximumSignificantDigits: 6 });

/** The sum of a value of each step, over all steps so far. */
export function runningTotals(values: ArrayLike<number>, steps: readonly number[]): number[] {
  let total = 0;
  return pick(values, steps).map((value) => (total += value));
}
