import { mean, quantiles, sum } from '../math/statistics.js';
import { LANES } from '../simulation/draws.js';
import { type Estimate, estimateOfTrials, scaledEstimate } from '../simulation/tallies.js';
import type { Connectivity } from './connectivity.js';
import type { Service } from './hydraulics/service.js';
import type { Restoration } from './restoration/restoration.js';

/** Of those who had water before. `people` is absent if nothing says where they are; the share is then of the length of pipe. */
export interface WithoutWater {
  share: Estimate;
  people?: Estimate;
}

interface Solves {
  solves: number;
  /** Those that did not converge, in which nobody counts as served. */
  failed_solves: number;
}

export interface WaterSummary {
  pipes: number;
  length_km: number;
  /** The name of the model of repairs. */
  model: string;
  people?: number;
  people_not_fed_before?: number;
  /** To the network, breaks and leaks together. */
  repairs: Estimate;
  breaks: Estimate;
  minor_repairs?: number;
  service_repairs?: number;
  /** Of all pipes, and of facilities. */
  repair_cost: number;
  facility_loss: number;
  connectivity: WithoutWater;
  hydraulics?: WithoutWater & Solves & { leaked_lps: number; demand_lps: number };
  kawakami: WithoutWater;
  restoration?: Solves & {
    crews: number;
    order: string;
    trials: number;
    days_to_90_pct: Estimate & { median: number };
    days_of_pipe_work: Estimate;
    person_days?: Estimate;
  };
}

export interface Served {
  /** The weight of all who had water. */
  total: number;
  arePeople: boolean;
  varies: boolean;
}

export function withoutWater(lost: Estimate, { total, arePeople }: Served): WithoutWater {
  return { share: scaledEstimate(lost, 1 / total), ...(arePeople && { people: lost }) };
}

export function connectivitySummary({ byTrial, byField }: Connectivity, served: Served): WithoutWater {
  return withoutWater(estimateOfTrials(byTrial, LANES, served.varies, byField), served);
}

export function hydraulicSummary(
  service: Service,
  weight: Float64Array,
  demandLps: Float64Array,
  served: Served,
): WaterSummary['hydraulics'] {
  const sampled = estimateOfTrials(service.unserved, service.sample.lanes, served.varies);
  const rounded = (value: number): number => Number(value.toPrecision(6));
  return {
    ...withoutWater({ ...sampled, mean: rounded(sum(weight.map((own, node) => own * (1 - service.p[node])))) }, served),
    solves: service.unserved.length,
    failed_solves: service.failed,
    leaked_lps: rounded(mean(service.leakedLps)),
    demand_lps: rounded(sum(demandLps.filter((demand) => demand > 0))),
  };
}

export function restorationSummary(
  restoration: Restoration,
  { crews, order }: { crews: number; order: string },
  { varies, arePeople }: Served,
): WaterSummary['restoration'] {
  const [days, work, lost] = [restoration.daysTo90, restoration.pipesDone, restoration.lost].map((byTrial) =>
    estimateOfTrials(byTrial, restoration.sample.lanes, varies),
  );
  return {
    crews,
    order,
    trials: restoration.lost.length,
    days_to_90_pct: { ...days, median: Number(quantiles(restoration.daysTo90, [0.5])[0].toPrecision(6)) },
    days_of_pipe_work: work,
    ...(arePeople && { person_days: lost }),
    solves: restoration.solves,
    failed_solves: restoration.failed,
  };
}
