import type { UsedModel } from '../models/model.js';
import type { Defaulted, Repair } from '../problems/findings.js';
import type { Problem } from '../problems/input-error.js';
import type { Estimate } from '../simulation/tallies.js';

export type { Estimate };

export interface Spread {
  min: number;
  median: number;
  max: number;
}

/** Evacuation for one way of travelling. */
export interface ModeSummary {
  passing_width_m: number;
  on_foot: boolean;
  /** Street that this mode could not use even before the earthquake. */
  too_narrow_km: number;
  /** Street that it could use before, and that debris blocks. */
  blocked_km: Estimate;
  /** Crossings within the building data, other than exits, that had no way out before the earthquake. */
  crossings_cut_off_before: number;
  /** Crossings within the building data, other than exits, that had a way out. The shares below are of these. */
  crossings: number;
  /** The share (0 to 1) whose shortest route is blocked. Null when there are no such crossings. */
  difficulty_shortest: Estimate | null;
  /** The share whose most reliable route is blocked. */
  difficulty_safest: Estimate | null;
  /** The share with no route at all. */
  difficulty_any: Estimate | null;
}

export interface StreetsSummary {
  links: number;
  nodes: number;
  exits: number;
  length_km: number;
  wide_width_m: number;
  /** The name of the blockage model. */
  blockage: string;
  modes: Record<string, ModeSummary>;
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
  };
  simulation: { trials: number; fields: number; seed: number; variability: boolean };
  buildings?: { count: number; collapsed: Estimate; half_collapsed: Estimate };
  streets?: StreetsSummary;
  inputs: { layer: string; file: string; rows: number; credit?: string }[];
  models: UsedModel[];
  defaults: Defaulted[];
  repairs: Repair[];
  warnings: Problem[];
}
