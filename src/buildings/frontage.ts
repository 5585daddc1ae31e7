import { interleaved, type Points } from '../geo/bounds.js';
import { toMetres } from '../geo/plane.js';
import { ShapesBuilder } from '../geo/shapes.js';
import { flags } from '../math/columns.js';
import type { ModelSet } from '../models/model.js';
import { farthestDebrisM } from '../models/streets/debris-reach.js';
import { debrisExtent, moya2020 } from '../models/streets/moya-2020.js';
import type { Network } from '../network/network.js';
import type { Buildings, FrontBuildings } from './buildings.js';
import { coverageOf } from './coverage.js';
import type { DamageState } from './damage.js';
import { gatherRoadside, type Roadside } from './roadside.js';
import type { Zones } from './zones/zones.js';

/** The buildings of a study, and their zones if they are known only as counts. */
export interface Built {
  buildings: Buildings;
  counted?: { zones: Zones; zone: Int32Array };
}

/** The buildings along the links of a network. */
export interface Frontage {
  buildings: FrontBuildings;
  roadside: Roadside;
  /** Their damage, from that of the study's buildings. */
  damageOf(state: DamageState): DamageState;
  /** 1 for each point that the building data cover. */
  covers(points: Points): Uint8Array;
}

/** From Ogawa & Sekine: buildings this near the roadside blocked streets in Kobe. */
export const FRONTAGE_DEPTH_M = 5;

/** For each building, how far from it a street must be to be none of its concern. */
export function debrisDepthsM({ heightM }: FrontBuildings, models: ModelSet): Float64Array {
  return heightM.map((height) =>
    Math.max(FRONTAGE_DEPTH_M, farthestDebrisM(debrisExtent(height, models.use(moya2020)))),
  );
}

/** A street at the edge of the data still has its buildings. */
const MARGIN_M = 30;

/** The footprints within `depthM` of each link's edge. A link whose width is -Infinity has none. */
export function drawnFrontage(
  network: Network,
  widthM: ArrayLike<number>,
  buildings: FrontBuildings,
  depthM: ArrayLike<number>,
): Frontage {
  return {
    buildings,
    roadside: gatherRoadside(network, widthM, buildings.footprints, depthM),
    damageOf: (state) => state,
    covers(points) {
      const [isCovered, xy] = [
        coverageOf(buildings.footprints, MARGIN_M),
        toMetres(network.plane, interleaved(points)),
      ];
      return flags(points.lon.length, (i) => isCovered(xy[2 * i], xy[2 * i + 1]));
    },
  };
}

export const NO_BUILDINGS: FrontBuildings = {
  footprints: new ShapesBuilder().finish(),
  heightM: new Float64Array(),
  storeys: new Float64Array(),
  kinds: [],
  kind: new Uint32Array(),
};
