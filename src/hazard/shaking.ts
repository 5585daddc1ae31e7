import { type Bounds, interleaved, type Points } from '../geo/bounds.js';
import { planeAround } from '../geo/plane.js';
import type { ModelSet } from '../models/model.js';
import { jayaramBaker2009 } from '../models/shaking/jayaram-baker-2009.js';
import { residualSplit } from '../models/shaking/residual-split.js';
import type { Asking } from './asking.js';
import { type Fields, LEVEL_STEP, MEDIAN_ONLY, varyingFields } from './fields.js';
import type { GroundFailure, Liquefaction } from './ground/liquefaction.js';
import { type Measure, measureOf, type ShakingSource } from './medians.js';
import { cellsOf, residualGrid } from './residual-grid.js';
import { heldGrid } from './stations/held-grid.js';

/** The hazard at some points. At level z of a field, every measure is its median times exp(z sigma). */
export interface Sites {
  pgvCms: Float64Array;
  sigmaLn: Float64Array;
  /** The cell whose residual each site takes. */
  cell: Uint32Array;
  median(measure: Measure): Float64Array;
  /** A measure at one level. */
  atLevel(measure: Measure, level: number): Float64Array;
  /** At one level; the next call overwrites it. Absent if the study has no data on liquefaction. */
  failure?: (level: number) => GroundFailure;
}

/** One earthquake over one area. Every analysis of a study sees the same fields. */
export interface Shaking {
  fields: Fields;
  /** Whether the shaking itself varies. Fields may also vary for what else is unsure. */
  isSampled: boolean;
  at(points: Points, asking: Asking): Sites;
}

export interface ShakingOptions {
  area: Bounds;
  models: ModelSet;
  variability?: boolean;
  liquefaction?: Liquefaction;
  /** Something other than the shaking is drawn with the fields. */
  needsFields?: boolean;
}

export function prepareShaking(
  source: ShakingSource,
  { area, models, variability, liquefaction, needsFields }: ShakingOptions,
): Shaking {
  const isSampled = variability ?? source.varies;
  let fields = MEDIAN_ONLY;
  if (isSampled || needsFields) {
    const [plane, { range_km }] = [planeAround(area), models.use(jayaramBaker2009)];
    const { anchors } = source;
    fields = varyingFields(
      anchors && isSampled
        ? heldGrid(plane, area, range_km, anchors)
        : residualGrid(plane, area, range_km, models.use(residualSplit).between_event_share),
    );
  }
  const { levels, grid } = fields;
  return {
    fields,
    isSampled,
    at(points, asking) {
      const count = points.lon.length;
      const medians = source.at(points, asking);
      const median = (measure: Measure): Float64Array => measureOf(medians, measure, models);
      const sigmaLn = isSampled
        ? (medians.sigmaLn ?? new Float64Array(count).fill(Math.LN10 * models.use(residualSplit).uniform_sigma_log10))
        : new Float64Array(count);
      const atLevel = (measure: Measure, level: number): Float64Array =>
        median(measure).map((value, i) => value * Math.exp(levels[level] * sigmaLn[i]));
      const sites: Sites = {
        pgvCms: median('pgvCms'),
        sigmaLn,
        cell: grid ? cellsOf(grid, interleaved(points)) : new Uint32Array(count),
        median,
        atLevel,
      };
      const failureAt = liquefaction?.(points, asking);
      if (!failureAt) return sites;
      const out = {
        p: new Float64Array(count),
        spreadM: new Float64Array(count),
        settlementM: new Float64Array(count),
      };
      const failure = (level: number): GroundFailure => {
        atLevel('pgaGal', level).forEach((pgaGal, i) => failureAt(i, pgaGal, LEVEL_STEP * sigmaLn[i], out));
        return out;
      };
      return { ...sites, failure };
    },
  };
}

/** For each site, the probability of liquefaction over all ways that the shaking may turn out. NaN with no data. */
export function meanLiquefaction({ failure, cell }: Sites, { weights }: Fields): Float64Array {
  const means = new Float64Array(cell.length);
  if (!failure) return means.fill(NaN);
  weights.forEach((weight, level) => failure(level).p.forEach((p, i) => (means[i] += weight * p)));
  return means;
}
