import { type Bounds, interleaved, type Points } from '../geo/bounds.js';
import { jayaramBaker2009 } from '../models/shaking/jayaram-baker-2009.js';
import { residualSplit } from '../models/shaking/residual-split.js';
import { type Fields, MEDIAN_ONLY, varyingFields } from './fields.js';
import { emptyMedians, type Medians, type ShakingSource } from './medians.js';
import { cellsOf, residualGrid } from './residual-grid.js';
import { scenarioShaking, type SourceSettings, type Surroundings } from './scenario.js';

/** The study's `earthquake`. */
export interface EarthquakeSettings {
  source?: SourceSettings;
  uniform?: { pgv_cms: number; pga_gal?: number };
  model?: string;
  variability?: boolean;
}

/** At level z of a field, the shaking of a site is its median times exp(z sigma). */
export interface Sites extends Medians {
  /** The cell whose residual each site takes. */
  cell: Uint32Array;
}

/** One earthquake over one area. Every analysis of a study sees the same fields. */
export interface Shaking {
  description: string;
  fields: Fields;
  /** `what` names the points in messages. */
  at(points: Points, what: string): Sites;
}

export function prepareShaking(settings: EarthquakeSettings, area: Bounds, around: Surroundings): Shaking {
  const { models, plane } = around;
  const source = settings.source
    ? scenarioShaking(settings.source, settings.model, around)
    : uniformShaking(settings, around);
  const fields =
    (settings.variability ?? source.varies)
      ? varyingFields(
          residualGrid(
            plane,
            area,
            models.use(jayaramBaker2009).range_km,
            models.use(residualSplit).between_event_share,
          ),
        )
      : MEDIAN_ONLY;
  return {
    description: source.description,
    fields,
    at: (points, what) => ({
      ...source.at(points, what),
      cell: fields.grid ? cellsOf(fields.grid, interleaved(points)) : new Uint32Array(points.lon.length),
    }),
  };
}

function uniformShaking({ uniform, variability }: EarthquakeSettings, { models }: Surroundings): ShakingSource {
  const { pgv_cms = NaN, pga_gal = NaN } = uniform ?? {};
  const sigmaLn = variability ? Math.LN10 * models.use(residualSplit).uniform_sigma_log10 : 0;
  return {
    description: `Uniform shaking of ${pgv_cms} cm/s${Number.isNaN(pga_gal) ? '' : ` and ${pga_gal} gal`}`,
    varies: false,
    at({ lon }) {
      const medians = emptyMedians(lon.length);
      medians.pgvCms.fill(pgv_cms);
      medians.pgaGal.fill(pga_gal);
      medians.sigmaLn.fill(sigmaLn);
      return medians;
    },
  };
}
