import type { Estimate } from '../simulation/tallies.js';

export interface AccessSummary {
  sites: number;
  bases: number;
  /** Those that no base reached even before the earthquake. The shares leave them out. */
  sites_cut_off_before: number;
  /** Of the sites' weight, right after the earthquake, and the mean on each day. */
  share_cut_off: Estimate;
  share_cut_off_by_day: Record<string, number>;
  connectivity_loss: Record<'complete' | 'partial' | 'weighted' | 'efficiency', Estimate>;
  /** Absent where no debris can close a road. */
  clearance?: {
    crews: number;
    trials: number;
    /** Until every site that clearing can open is open. */
    hours: Estimate;
    /** The state that the crews' sheets are for: the closures that were reported, or else a middling trial. */
    sheet: { for: 'reported' | 'simulated'; blocked_roads: number; jobs: number; hours: number };
  };
}

/** For one hour of trips. */
export interface TrafficSummary {
  trips: number;
  trips_without_route_before: number;
  vehicle_hours_before: number;
  trials: number;
  worst_gap: number;
  by_day: Record<string, { extra_vehicle_hours: Estimate; trips_not_made: Estimate }>;
}

export interface HighwaysSummary {
  links: number;
  length_km: number;
  bridges: number;
  tunnels: number;
  /** Right after the earthquake. */
  closed_km: number;
  bridges_closed: Estimate;
  /** Absent if the study has no buildings. */
  debris_m3?: number;
  loss: Record<'bridges' | 'tunnels' | 'roads', number>;
  access?: AccessSummary;
  traffic?: TrafficSummary;
}
