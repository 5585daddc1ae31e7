import { flags } from '../../math/columns.js';
import { sum, sumsByGroup } from '../../math/statistics.js';
import { type FieldJob, runFields, type Trials } from '../../simulation/field-pool.js';
import { type Sample, sampleOf } from '../../simulation/one-trial.js';
import { type ClearanceInput, roadState, yardFor } from '../clearance/road-states.js';
import { closuresByField } from '../road-closures.js';
import type { Demand } from './demand.js';
import { equilibrium, type Paths } from './equilibrium.js';
import type { FlowNetwork } from './flow-network.js';

export const TRAFFIC_DAYS = [0, 3, 7, 30, 90];
export const DEFAULT_TRAFFIC = { trials: 32, gap: 1e-4 };
const MOST_REMEMBERED = 256;

interface TrafficInput extends ClearanceInput {
  flows: FlowNetwork;
  demand: Demand;
  gap: number;
  /** Before the earthquake. */
  paths: Paths;
  usualFlow: Float64Array;
  usualMinutes: Float64Array;
  sample: Sample;
}

export const trafficJob: FieldJob<TrafficInput> = {
  name: 'traffic',
  size: ({ flows, demand, sample }) => 20 * flows.linkCount * new Set(demand.origin).size * sample.lanes,
  start(input) {
    const { flows, demand, sample, usualMinutes, usualFlow } = input;
    const [yard, closuresIn] = [yardFor(input), closuresByField(input)];
    const count = sample.fields * sample.lanes * TRAFFIC_DAYS.length;
    const tallies = {
      extraHours: new Float64Array(count),
      lostTrips: new Float64Array(count),
      gaps: new Float64Array(count),
    };
    const known = new Map<string, number[]>();
    const outcomeOf = (holding: number[]): number[] => {
      const closed = new Set(holding.flatMap((cause) => input.links[cause]));
      const isOpen = flags(flows.linkCount, (arc) => !closed.has(flows.link[arc]));
      if (isOpen.every((open, arc) => open || usualFlow[arc] === 0)) return [0, 0, 0];
      const { minutes, gap } = equilibrium(flows, demand, input.gap, { isOpen, earlier: input.paths });
      const ofPairs = (value: (pair: number) => number): number =>
        sum(demand.trips.map((trips, pair) => (usualMinutes[pair] < Infinity ? trips * value(pair) : 0)));
      return [
        ofPairs((pair) => (minutes[pair] < Infinity ? (minutes[pair] - usualMinutes[pair]) / 60 : 0)),
        ofPairs((pair) => Number(minutes[pair] === Infinity)),
        gap,
      ];
    };
    return {
      tallies,
      run(field) {
        const closures = closuresIn(field);
        for (let lane = 0, at = field * sample.lanes * TRAFFIC_DAYS.length; lane < sample.lanes; lane++) {
          const state = roadState(input, yard, closures, { field, lane });
          for (const day of TRAFFIC_DAYS) {
            const { all } = state.on(day);
            const outcome = known.get(all.join()) ?? outcomeOf(all);
            if (known.size < MOST_REMEMBERED) known.set(all.join(), outcome);
            [tallies.extraHours[at], tallies.lostTrips[at], tallies.gaps[at++]] = outcome;
          }
        }
      },
    };
  },
};

/** For one hour of trips. */
export interface Traffic {
  sample: Sample;
  trips: number;
  /** Before the earthquake: those with no route, the hours of the rest, and the flow on each link. */
  tripsWithoutRoute: number;
  hoursBefore: number;
  flowBefore: Float64Array;
  /** By trial. Extra hours are those of the trips that can still be made. */
  days: { day: number; extraHours: Float64Array; lostTrips: Float64Array }[];
  worstGap: number;
}

export async function assessTraffic(
  input: ClearanceInput,
  flows: FlowNetwork,
  demand: Demand,
  options: typeof DEFAULT_TRAFFIC,
  trials: Trials,
): Promise<Traffic> {
  const sample = sampleOf(options.trials, trials.fieldCount);
  const usual = equilibrium(flows, demand, options.gap / 10);
  const before = { paths: usual.paths(), usualFlow: usual.loading.flow, usualMinutes: usual.minutes };
  const { extraHours, lostTrips, gaps } = await runFields(
    trafficJob,
    { ...input, ...before, flows, demand, gap: options.gap, sample },
    sample.fields,
    { ...trials, lanes: sample.lanes },
  );
  const on = (values: Float64Array, i: number): Float64Array =>
    values.filter((_, at) => at % TRAFFIC_DAYS.length === i);
  return {
    sample,
    trips: sum(demand.trips),
    tripsWithoutRoute: sum(demand.trips.filter((_, pair) => usual.minutes[pair] === Infinity)),
    hoursBefore: usual.loading.totalTime() / 60,
    flowBefore: sumsByGroup(usual.loading.flow, flows.link, input.minutes.length),
    days: TRAFFIC_DAYS.map((day, i) => ({ day, extraHours: on(extraHours, i), lostTrips: on(lostTrips, i) })),
    worstGap: gaps.reduce((worst, gap) => Math.max(worst, gap), usual.gap),
  };
}
