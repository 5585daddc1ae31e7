import type { RuptureFile } from '../../formats/shaking/rupture-file.js';
import { interleaved, type Points } from '../../geo/bounds.js';
import { type Plane, roughDistanceKm } from '../../geo/plane.js';
import { clamp } from '../../math/statistics.js';
import { chooseModel, groundMotionModels } from '../../models/catalogue.js';
import type { ModelSet } from '../../models/model.js';
import { fujimotoMidorikawa2005, pgvFromIntensity } from '../../models/shaking/fujimoto-midorikawa-2005.js';
import { fujimotoMidorikawa2006, pgvAmplification } from '../../models/shaking/fujimoto-midorikawa-2006.js';
import type { EarthquakeType, GroundMotionModel } from '../../models/shaking/ground-motion.js';
import { mjFromMw, mwFromMj, takemura1990 } from '../../models/shaking/takemura-1990.js';
import { faultSize, wellsCoppersmith1994 } from '../../models/shaking/wells-coppersmith-1994.js';
import type { Findings } from '../../problems/findings.js';
import { inputError } from '../../problems/input-error.js';
import type { Ground, Soil } from '../ground/ground.js';
import type { Medians, ShakingSource } from '../medians.js';
import { type FaultPlane, type Rupture, ruptureAt, ruptureOf } from './rupture.js';

/** What a study may say of any rupture. */
export interface SlipSettings {
  mw?: number;
  mj?: number;
  type?: EarthquakeType;
  rake?: number;
}

/** The study's `earthquake.source`. */
export interface SourceSettings extends SlipSettings {
  lon: number;
  lat: number;
  depth_km: number;
  strike?: number;
  dip?: number;
  length_km?: number;
  width_km?: number;
}

/** What every source of shaking needs from the study. */
export interface Surroundings {
  /** At the middle of the study's area, if it has one. */
  plane?: Plane;
  ground: Ground;
  models: ModelSet;
  findings: Findings;
}

export interface Scenario extends ShakingSource {
  /** As `at`, on soil that the caller knows. */
  onSoil(points: Points, soil: Soil): Medians;
}

const FARTHEST_KM = 1500;
const DEEPEST_CRUST_KM = 30;
/** Around the source, for a study with nothing else to map. */
const MAPPED_DEGREES = 0.3;

function momentMagnitude({ mw, mj = NaN, type = 'crustal' }: SlipSettings, models: ModelSet): number {
  return mw ?? mwFromMj(mj, type, models.use(takemura1990));
}

export function sourceShaking(source: SourceSettings, modelName: string | undefined, around: Surroundings): Scenario {
  const { type = 'crustal', strike, dip, length_km: lengthKm, width_km: widthKm } = source;
  let plane: FaultPlane | undefined;
  if (strike !== undefined && dip !== undefined) {
    const size =
      lengthKm && widthKm
        ? { lengthKm, widthKm }
        : faultSize(
            momentMagnitude(source, around.models),
            type,
            { lengthKm, widthKm },
            around.models.use(wellsCoppersmith1994),
          );
    plane = { strikeDeg: strike, dipDeg: dip, ...size };
  }
  const shape = plane ? `, on a fault of ${plane.lengthKm.toFixed(0)} by ${plane.widthKm.toFixed(0)} km` : '';
  return scenario(
    { slip: source, rupture: ruptureAt(source, source.depth_km, plane), shape, place: 'earthquake.source', modelName },
    around,
  );
}

export function ruptureShaking(
  file: RuptureFile,
  stated: SlipSettings,
  modelName: string | undefined,
  around: Surroundings,
): Scenario {
  const place = 'earthquake.rupture';
  const slip = { rake: file.rakeDeg, mw: stated.mj ? undefined : file.magnitude, ...stated };
  if (!(slip.mw ?? slip.mj))
    throw inputError(place, 'The file states no magnitude.', `Write it as { file: …, mw: … }.`);
  return scenario(
    { slip, rupture: ruptureOf(file.outlines), shape: ', on a mapped rupture', place, modelName },
    around,
  );
}

/** An equation of ground motion, amplified by the ground. */
function scenario(
  {
    slip,
    rupture,
    shape,
    place,
    modelName,
  }: { slip: SlipSettings; rupture: Rupture; shape: string; place: string; modelName?: string },
  around: Surroundings,
): Scenario {
  const { models, ground, plane } = around;
  const model = chooseModel(groundMotionModels, modelName, 'earthquake.model');
  const { type = 'crustal' } = slip;
  const mw = momentMagnitude(slip, models);
  const magnitude = model.scale === 'Mw' ? mw : (slip.mj ?? mjFromMw(mw, type, models.use(takemura1990)));
  checkRange(model, magnitude, rupture, place, around);
  if (!slip.type && rupture.depthKm > DEEPEST_CRUST_KM)
    around.findings.warnings.push({
      place,
      cause: `It states no type and so counts as crustal, which at a depth of ${rupture.depthKm.toFixed(0)} km it hardly is.`,
      cure: 'Give its type: intraslab or interplate.',
    });
  const earthquake = { type, magnitude, depthKm: rupture.depthKm, rakeDeg: slip.rake };
  const coefficients = models.use(model);

  function onSoil(points: Points, soil: Soil): Medians {
    const count = points.lon.length;
    const pathFrom = rupture.pathsFrom(interleaved(points));
    const medians: Medians = {};
    const [pgvCms, pgaGal, sigmaLn] = [0, 1, 2].map(() => new Float64Array(count));
    for (let site = 0; site < count; site++) {
      const vs30 = soil.vs30?.[site] ?? ground.bedrockVs30;
      const { distanceKm, nearestDepthKm, surfaceDistanceKm } = pathFrom(site);
      const motion = model.motion(
        earthquake,
        { distanceKm, nearestDepthKm, surfaceDistanceKm, vs30, z1400M: ground.z1400M },
        coefficients,
      );
      const { referenceVs30, soilOverRock = 1, intensity, sa03G, sa10G } = motion;
      const onVs30 =
        motion.pgvCms * (referenceVs30 ? pgvAmplification(vs30, referenceVs30, models.use(fujimotoMidorikawa2006)) : 1);
      const factor = soil.vs30 ? 1 : soil.factor(site, onVs30);
      pgvCms[site] = factor * onVs30;
      pgaGal[site] = (motion.pgaGal * clamp(pgvCms[site] / motion.pgvCms || 1, 1, soilOverRock)) / soilOverRock;
      // Ground that gives way under strong shaking also narrows its scatter.
      const stiffness = soil.vs30
        ? 1
        : 1 + Math.log(soil.factor(site, 1.5 * onVs30) / soil.factor(site, onVs30 / 1.5)) / Math.log(2.25);
      sigmaLn[site] = motion.sigmaLnPgv * Math.max(0, stiffness);
      if (intensity !== undefined)
        (medians.intensityCms ??= new Float64Array(count))[site] =
          factor * pgvFromIntensity(intensity, models.use(fujimotoMidorikawa2005));
      if (sa03G !== undefined) (medians.sa03G ??= new Float64Array(count))[site] = sa03G;
      if (sa10G !== undefined) (medians.sa10G ??= new Float64Array(count))[site] = factor * sa10G;
    }
    return { ...medians, pgvCms, pgaGal, sigmaLn };
  }

  const { lon, lat } = rupture.centre;
  const away = plane ? `${roughDistanceKm(rupture.centre, plane).toFixed(0)} km away and ` : '';
  return {
    description: `${slip.mw === undefined ? `Mj ${slip.mj}` : `Mw ${slip.mw}`} ${type} earthquake, ${away}${rupture.depthKm.toFixed(0)} km deep${shape}`,
    varies: true,
    mw,
    isInland: type === 'crustal',
    bounds: {
      west: lon - MAPPED_DEGREES,
      south: lat - MAPPED_DEGREES,
      east: lon + MAPPED_DEGREES,
      north: lat + MAPPED_DEGREES,
    },
    onSoil,
    at: (points, asking) => onSoil(points, ground.at(points, asking)),
  };
}

function checkRange(
  model: GroundMotionModel<unknown>,
  magnitude: number,
  rupture: Rupture,
  place: string,
  { plane, findings }: Surroundings,
): void {
  const awayKm = plane ? roughDistanceKm(rupture.centre, plane) : 0;
  if (plane && awayKm > FARTHEST_KM) {
    const cause = `The earthquake is ${awayKm.toFixed(0)} km from the data, which lie around ${plane.lon.toFixed(2)}, ${plane.lat.toFixed(2)}.`;
    throw inputError(place, cause, 'Check lon and lat, and the crs of each layer.');
  }
  const { limits, scale, name } = model;
  const beyond = [
    (magnitude < limits.magnitude[0] || magnitude > limits.magnitude[1]) && `${scale} ${magnitude.toFixed(1)}`,
    rupture.depthKm > limits.depthKm && `a depth of ${rupture.depthKm.toFixed(0)} km`,
    awayKm > limits.distanceKm && `a distance of ${awayKm.toFixed(0)} km`,
  ].filter(Boolean);
  if (beyond.length === 0) return;
  const cause = `The data behind ${name} do not reach to ${beyond.join(' or ')}.`;
  findings.warnings.push({ place, cause, cure: `Treat the shaking as rough. Its range is: ${model.range}.` });
}
