import FlatQueue from 'flatqueue';
import { sum, sumsByGroup } from '../../math/statistics.js';
import type { Recovery } from '../../models/lifelines/damage-states.js';
import type { PipeWork } from '../../models/water/water-service.js';
import { reconnectionOrder } from '../../planning/reconnection.js';
import { SUPPLY } from '../supply-graph.js';
import type { Damage, WaterTrials } from '../water-trials.js';

export const REPAIR_ORDERS = ['most-people', 'largest-first'] as const;

export interface Repairers {
  crews: number;
  order: (typeof REPAIR_ORDERS)[number];
  work: PipeWork;
  /** By link of the network. */
  diameterMm: Float64Array;
  /** By facility. */
  recoveries: Recovery[];
}

/** In days after the earthquake; 0 where there is nothing to do. */
export interface RepairSchedule {
  /** By link. */
  isolated: Float64Array;
  leaksMended: Float64Array;
  /** By asset: when water can pass it again. */
  assets: Float64Array;
  /** When the crews are done. Facilities have their own, and may take longer. */
  pipesDone: number;
}

/** All the breaks, or all the leaks, of one pipe. */
export interface Repair {
  link: number;
  isBreak: boolean;
}

const [RECOVERY, RECOVERY_PHASE] = [3, 4];
/** Hazus's normal curves reach below zero. No repair takes less than this share of the mean. */
const LEAST_SHARE = 0.1;

function facilityDays({ trial, states, breaks }: Damage, recoveries: readonly Recovery[]): number[] {
  return recoveries.map(({ mean_days, sd_days }, i) => {
    const [asset, state] = [breaks.length + i, states[i]];
    const z =
      Math.sqrt(-2 * Math.log(trial.uniform(asset, RECOVERY))) *
      Math.cos(2 * Math.PI * trial.uniform(asset, RECOVERY_PHASE));
    return state < 0 ? 0 : Math.max(LEAST_SHARE * mean_days[state], mean_days[state] + z * sd_days[state]);
  });
}

/**
 * Crews shut off every break, largest pipe first, and then mend what returns most weight for a day's work. `pressure`
 * is the weight that a repair returns by raising the pressure. Each job goes to the crew that is free first.
 */
export function repairSchedule(
  { graph, weight }: WaterTrials,
  damage: Damage,
  { crews, order, work, diameterMm, recoveries }: Repairers,
  pressure?: (repair: Repair) => number,
): RepairSchedule {
  const { breaks, leaks } = damage;
  const count = breaks.length;
  const assets = new Float64Array(count + recoveries.length);
  assets.set(facilityDays(damage, recoveries), count);
  const breakDays = (link: number): number => work.break_days[diameterMm[link] >= work.main_from_mm ? 'main' : 'minor'];
  const damaged = [...breaks.keys()]
    .filter((link) => breaks[link] + leaks[link] > 0)
    .sort((a, b) => diameterMm[b] - diameterMm[a] || a - b);
  const broken = damaged.filter((link) => breaks[link] > 0);

  const free = new FlatQueue<number>();
  for (let crew = 0; crew < crews; crew++) free.push(crew, 0);
  let pipesDone = 0;
  const finish = (times: number, days: number, notBefore = 0): number => {
    let end = 0;
    for (let i = 0; i < times; i++) {
      end = Math.max(notBefore, free.peekValue() ?? 0) + days;
      free.push(free.pop() ?? 0, end);
    }
    pipesDone = Math.max(pipesDone, end);
    return end;
  };
  const [isolated, leaksMended] = [new Float64Array(count), new Float64Array(count)];
  for (const link of broken) isolated[link] = finish(1, work.isolation_hours / 24);

  const mend = ({ link, isBreak }: Repair): void => {
    if (isBreak) assets[link] = finish(breaks[link], breakDays(link), isolated[link]);
    else leaksMended[link] = finish(leaks[link], work.leak_share * breakDays(link));
  };
  const repairs = [
    ...broken.map((link) => ({ link, isBreak: true })),
    ...damaged.filter((link) => leaks[link] > 0).map((link) => ({ link, isBreak: false })),
  ];
  if (order === 'largest-first') repairs.forEach(mend);
  else {
    // A facility costs the crews nothing, but a way through it is no better than the wait for it.
    const cost = assets.map((days, asset) => (asset < count ? breaks[asset] * breakDays(asset) : days * crews));
    const corridors = reconnectionOrder({
      graph,
      roots: [SUPPLY],
      weight: sumsByGroup(weight, graph.nodeOf, graph.nodeCount),
      job: graph.asset.map((asset) => (cost[asset] > 0 ? asset : -1)),
      cost,
    });
    const joining = new Set(corridors.flatMap(({ jobs }) => jobs));
    const rest = repairs
      .filter(({ link, isBreak }) => !isBreak || !joining.has(link))
      .map((repair) => ({
        ...repair,
        perDay:
          (pressure?.(repair) ?? 0) /
          (breakDays(repair.link) * (repair.isBreak ? breaks[repair.link] : work.leak_share * leaks[repair.link])),
      }))
      .sort((a, b) => b.perDay - a.perDay);
    let next = 0;
    for (const { jobs, gain } of corridors) {
      const pipes = jobs.filter((asset) => asset < count);
      if (pipes.length === 0) continue;
      while (rest[next]?.perDay > gain / sum(pipes.map((link) => cost[link]))) mend(rest[next++]);
      for (const link of pipes) mend({ link, isBreak: true });
    }
    rest.slice(next).forEach(mend);
  }
  return { isolated, leaksMended, assets, pipesDone };
}
