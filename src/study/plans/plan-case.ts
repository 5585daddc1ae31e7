import type { Column } from '../../formats/table.js';
import type { Shapes } from '../../geo/shapes.js';
import type { Exposure, Retrofits } from '../../planning/retrofit/retrofits.js';
import type { Estimate } from '../../simulation/tallies.js';
import type { PlanSummary } from './plan-summary.js';

/** One network's side of a plan, under one earthquake. Columns are by unit unless they say otherwise. */
export interface PlanCase {
  name: 'pipes' | 'streets' | 'bridges';
  network: Retrofits;
  exposure: Exposure;
  ids: readonly string[];
  names: readonly (string | null)[];
  shapesOf(units: readonly number[]): Shapes;
  /** By kind of step. */
  measures: readonly string[];
  /** By step. The cost is Infinity where there is nothing to do. */
  cost: Float64Array;
  lossAvoided: Float64Array;
  /** What the gain is counted in. If it is `loss`, nothing that is reconnected counts. */
  gainIn: PlanSummary['gain_in'];
  /** The name of the harm that it lessens. */
  harm: string;
  /** For streets, the way of travelling. */
  mode?: string;
  /** Where the gain is in loss: all that is expected. */
  lossBefore?: number;
  /** Money left over goes to avoiding loss, even where nothing says what a gain is worth. */
  spendsOnLoss?: boolean;
  /** The simple rules to compare with: each takes the highest score first. */
  rules: Record<string, ArrayLike<number>>;
  /** The table that has the units as its first rows, with more columns for it. */
  unitTable: { name: string; columns?: Column[] };
  /** The table of what is reached, and the node of the graph of each of its rows. */
  nodeTable?: { name: string; nodes: ArrayLike<number> };
  /** The gain of some steps, with leaks and pressure. */
  hydraulicGain?(steps: readonly number[]): Promise<Estimate>;
}
