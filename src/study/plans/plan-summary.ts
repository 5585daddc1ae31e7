import type { Estimate } from '../../simulation/tallies.js';

export interface PlanSummary {
  budget: number;
  cost: number;
  cost_of_everything: number;
  measures: number;
  gain_in: 'people' | 'pipe_km' | 'crossings' | 'site_weight' | 'loss';
  value?: number;
  /** For streets, the way of travelling. */
  mode?: string;
  /** What is cut off with no plan, in the same unit. */
  lost_before: number;
  /** On fresh trials, with its 95% interval. */
  gain: { mean: number; se: number | null; low: number | null; high: number | null };
  /** For a set of earthquakes, whose `gain` is the mean in one of them: that times their yearly rate. */
  yearly_gain?: number;
  /** What each simple rule gains for the same budget, on the same trials. */
  rules: Record<string, number>;
  trials_to_choose: number;
  loss_avoided?: number;
  benefit_cost_ratio?: number;
  /** People who get water, once leaks and pressure count. Critical customers weigh nothing extra here. */
  hydraulic_gain?: Estimate;
}
