import { interleaved } from '../geo/bounds.js';
import { type Plane, roughDistanceKm } from '../geo/plane.js';
import { chooseModel, groundMotionModels } from '../models/catalogue.js';
import type { ModelSet } from '../models/model.js';
import { fujimotoMidorikawa2006, pgvAmplification } from '../models/shaking/fujimoto-midorikawa-2006.js';
import type { EarthquakeType, GroundMotionModel } from '../models/shaking/ground-motion.js';
import { mjFromMw, mwFromMj, takemura1990 } from '../models/shaking/takemura-1990.js';
import { faultSize, wellsCoppersmith1994 } from '../models/shaking/wells-coppersmith-1994.js';
import type { Findings } from '../problems/findings.js';
import { inputError } from '../problems/input-error.js';
import type { Ground } from './ground.js';
import { emptyMedians, type ShakingSource } from './medians.js';
import { type Rupture, ruptureAt } from './rupture.js';

/** The study's `earthquake.source`. */
export interface SourceSettings {
  lon: number;
  lat: number;
  depth_km: number;
  mw?: number;
  mj?: number;
  type?: EarthquakeType;
  strike?: number;
  dip?: number;
  length_km?: number;
  width_km?: number;
}

/** What every source of shaking needs from the study. */
export interface Surroundings {
  /** At the middle of the study's area. */
  plane: Plane;
  ground: Ground;
  models: ModelSet;
  findings: Findings;
}

const PLACE = 'earthquake.source';
const FARTHEST_KM = 1500;

/** Shaking from an earthquake that has not happened: an equation of ground motion, amplified by the ground. */
export function scenarioShaking(
  source: SourceSettings,
  modelName: string | undefined,
  around: Surroundings,
): ShakingSource {
  const { models, ground, findings } = around;
  const model = chooseModel(groundMotionModels, modelName, 'earthquake.model');
  const { type = 'crustal', strike, dip } = source;
  const mw = (): number => source.mw ?? mwFromMj(source.mj ?? NaN, type, models.use(takemura1990));
  const magnitude = model.scale === 'Mw' ? mw() : (source.mj ?? mjFromMw(mw(), type, models.use(takemura1990)));
  const known = { lengthKm: source.length_km, widthKm: source.width_km };
  const size = (): { lengthKm: number; widthKm: number } =>
    known.lengthKm && known.widthKm
      ? { lengthKm: known.lengthKm, widthKm: known.widthKm }
      : faultSize(mw(), type, known, models.use(wellsCoppersmith1994));
  const plane = strike === undefined || dip === undefined ? undefined : { strikeDeg: strike, dipDeg: dip, ...size() };
  const rupture = ruptureAt(source, source.depth_km, plane);
  checkRange(model, magnitude, rupture, around);

  const earthquake = { type, magnitude, depthKm: rupture.depthKm };
  const coefficients = models.use(model);
  const amplification = models.use(fujimotoMidorikawa2006);
  const stated = source.mw === undefined ? `Mj ${source.mj}` : `Mw ${source.mw}`;
  const shape = plane ? `, on a fault of ${plane.lengthKm.toFixed(0)} by ${plane.widthKm.toFixed(0)} km` : '';
  const away = roughDistanceKm(source, around.plane).toFixed(0);
  return {
    description: `${stated} ${type} earthquake, ${away} km away and ${source.depth_km} km deep${shape}`,
    varies: true,
    at(points, what) {
      const vs30 = ground.vs30At(points, what, findings);
      const pathFrom = rupture.pathsFrom(interleaved(points));
      const medians = emptyMedians(vs30.length);
      for (let site = 0; site < vs30.length; site++) {
        const motion = model.motion(earthquake, pathFrom(site), coefficients);
        medians.pgvCms[site] = motion.pgvCms * pgvAmplification(vs30[site], motion.referenceVs30, amplification);
        medians.pgaGal[site] = motion.pgaGal;
        medians.sigmaLn[site] = motion.sigmaLnPgv;
      }
      return medians;
    },
  };
}

function checkRange(
  model: GroundMotionModel<unknown>,
  magnitude: number,
  rupture: Rupture,
  { plane, findings }: Surroundings,
): void {
  const awayKm = roughDistanceKm(rupture.centre, plane);
  if (awayKm > FARTHEST_KM) {
    const cause = `The earthquake is ${awayKm.toFixed(0)} km from the data, which lie around ${plane.lon.toFixed(2)}, ${plane.lat.toFixed(2)}.`;
    throw inputError(PLACE, cause, 'Check lon and lat, and the crs of each layer.');
  }
  const { limits, scale, name } = model;
  const beyond = [
    (magnitude < limits.magnitude[0] || magnitude > limits.magnitude[1]) && `${scale} ${magnitude.toFixed(1)}`,
    rupture.depthKm > limits.depthKm && `a depth of ${rupture.depthKm.toFixed(0)} km`,
    awayKm > limits.distanceKm && `a distance of ${awayKm.toFixed(0)} km`,
  ].filter(Boolean);
  if (beyond.length === 0) return;
  const cause = `The data behind ${name} do not reach to ${beyond.join(' or ')}.`;
  findings.warnings.push({ place: PLACE, cause, cure: `Treat the shaking as rough. Its range is: ${model.range}.` });
}
