import type { TownShift } from '../buildings/damage-update.js';
import type { OutageSummary } from '../buildings/outage/outage-table.js';
import type { StationErrors } from '../hazard/stations/station-shaking.js';
import type { HighwaysSummary } from '../highways/highway-summary.js';
import type { Utility } from '../models/lifelines/outage-curves.js';
import type { UsedModel } from '../models/model.js';
import type { Defaulted, Repair } from '../problems/findings.js';
import type { Problem } from '../problems/input-error.js';
import type { Estimate } from '../simulation/tallies.js';
import type { ModeSummary } from '../streets/evacuation.js';
import type { WaterSummary } from '../water/water-summary.js';
import type { YearlyHarm } from './events/exceedance.js';
import type { PlanSummary } from './plans/plan-summary.js';

export type { Estimate, HighwaysSummary, ModeSummary, PlanSummary, WaterSummary };

export interface Spread {
  min: number;
  median: number;
  max: number;
}

export interface BuildingsSummary extends Record<'collapsed' | 'half_collapsed' | 'debris_t' | 'debris_m3', Estimate> {
  count: number;
  model: string;
  /** These need to know where people are. The three estimates are for `time`. */
  time?: string;
  deaths?: Estimate;
  injured?: Estimate;
  seriously_injured?: Estimate;
  by_time?: Record<string, { deaths: number; injured: number }>;
  collapsed_by_model?: Record<string, number>;
  update?: { zones: number; shift: TownShift };
}

export interface StreetsSummary {
  links: number;
  nodes: number;
  exits: number;
  shelters: number;
  length_km: number;
  /** Street beyond the building data, which counts as open. */
  outside_building_data_km: number;
  wide_width_m: number;
  /** The name of the blockage model. */
  blockage: string;
  modes: Record<string, ModeSummary>;
}

export interface GasSummary extends Record<
  'blocks' | 'blocks_to_shut' | 'regulators' | 'regulators_reported' | 'share_of_meters_tripped',
  number
> {
  customers?: number;
  customers_shut_off?: Estimate;
  repairs?: number;
}

/** The content of `summary.json`. */
export interface Summary {
  format: 'tsunagi-results';
  /** The version of this format. */
  version: 1;
  /** The version of the program that wrote it. */
  tsunagi: string;
  name: string;
  /** The input is generated, and shows no real place. */
  synthetic: boolean;
  earthquake: {
    description: string;
    /** The surface median, over all buildings and links. */
    pgv_cms: Spread;
    jma_intensity: Spread;
    /** The class of the median intensity: 0 to 4, 5L, 5U, 6L, 6U or 7. */
    jma_class: string;
    stations?: StationErrors;
  };
  /** `largest_se` is that of any probability of reach that all trials go into. */
  simulation: { trials: number; fields: number; seed: number; variability: boolean; largest_se: number };
  /** For a set of earthquakes. All else but `plan` is then of the one that is `shown`. */
  events?: { count: number; yearly_rate: number; shown: string; yearly: Record<string, YearlyHarm> };
  /** Residents, by the class of their median shaking. */
  people?: { total: number; in_building_data: number; by_jma_class: Record<string, number> };
  buildings?: BuildingsSummary;
  streets?: StreetsSummary;
  highways?: HighwaysSummary;
  water?: WaterSummary;
  power?: { substations: number; plants: number; circuits: number; out_from: string };
  gas?: GasSummary;
  /** From each utility's network where the study has one, and otherwise from intensity. */
  outage?: Partial<Record<Utility, OutageSummary>>;
  outage_by_intensity?: Partial<Record<Utility, OutageSummary & { person_days: number; scale_ratio: number }>>;
  /** Expected, of all networks. */
  direct_loss?: number;
  plan?: Partial<Record<'pipes' | 'streets' | 'bridges', PlanSummary>>;
  field_reports?: { count: number; in_force: number; unmatched: number; as_of?: string };
  inputs: { layer: string; file: string; rows: number; credit?: string }[];
  models: UsedModel[];
  defaults: Defaulted[];
  repairs: Repair[];
  warnings: Problem[];
}
