import { countedFrontage } from '../buildings/zones/counted-frontage.js';
import { type Built, debrisDepthsM, drawnFrontage } from '../buildings/frontage.js';
import { setbacksOf } from '../buildings/roadside.js';
import type { Places } from '../formats/places.js';
import type { HighwayLayer, TripLayer } from '../formats/roads/highway-schema.js';
import type { Plane } from '../geo/plane.js';
import { flags } from '../math/columns.js';
import type { ModelSet } from '../models/model.js';
import { type Locator, locatorOf } from '../network/locate.js';
import { type Site, sitesOn } from '../planning/sites.js';
import { type Findings, noteRepair } from '../problems/findings.js';
import { gatherProblems } from '../problems/input-error.js';
import { type RoadFrontage, wholeWidthM } from './road-debris.js';
import { prepareRoads, type Roads, ROADS_KEY } from './roads.js';
import type { OwnStructureCurves } from './structure-damage.js';
import type { StructureLayer } from './structure-schema.js';
import { type Structures, structuresOf } from './structures.js';
import { type Demand, demandOf } from './traffic/demand.js';

export interface HighwayLayers {
  network: HighwayLayer;
  bridges?: StructureLayer;
  tunnels?: StructureLayer;
  bases?: Places;
  sites?: Places;
  trips?: TripLayer;
}

/** The highways of a study, ready for any earthquake. */
export interface Highways {
  roads: Roads;
  locator: Locator;
  passingM: number;
  /** By link: a real road that is wide enough. */
  usable: Uint8Array;
  structures: Structures;
  frontage?: RoadFrontage;
  bases: Site[];
  /** Each weighs 1 unless it says otherwise. */
  sites: Site[];
  demand?: Demand;
}

/** A fire engine (Ogawa & Sekine). */
const DEFAULT_PASSING_M = 3.5;

export async function prepareHighways(
  layers: HighwayLayers,
  built: Built | undefined,
  settings: { curves?: OwnStructureCurves; passing_width_m?: number; snap_m?: number },
  around: { plane: Plane; models: ModelSet; findings: Findings },
): Promise<Highways> {
  const { models, findings } = around;
  const roads = prepareRoads(layers.network, settings.snap_m, around);
  const { network } = roads;
  const locator = locatorOf(network);
  const passingM = settings.passing_width_m ?? DEFAULT_PASSING_M;
  const isNarrow = (link: number): boolean => wholeWidthM(roads, link) < passingM;
  const usable = flags(network.linkCount, (link) => !roads.isConnector[link] && !isNarrow(link));
  noteRepair(findings, {
    layer: ROADS_KEY,
    action: `Links under ${passingM} m wide, not used`,
    count: usable.filter((_, link) => isNarrow(link)).length,
  });
  const placed = (name: 'bases' | 'sites') => (): Site[] =>
    sitesOn(locator, layers[name]?.all ?? [], {
      layer: `highways.${name}`,
      link: 'road',
      findings,
      isNeeded: name === 'bases',
      isWanted: (link) => usable[link] === 1,
    });
  const [structures, bases, sites, demand] = await gatherProblems(
    () => structuresOf(layers, { roads, locator, ownClasses: Object.keys(settings.curves ?? {}), findings }),
    placed('bases'),
    placed('sites'),
    () =>
      layers.trips &&
      demandOf(layers.trips, (id) => locator.nodeNamed(layers.network.zoneNodes?.get(id) ?? id), findings),
  );
  // No debris reaches a tunnel, or a road that is up on a bridge.
  const exposedM = roads.roadwayM.map((_, link) =>
    usable[link] && !roads.isInTunnel[link] && network.level[link] <= 0 ? wholeWidthM(roads, link) : -Infinity,
  );
  const frontage = built?.counted
    ? countedFrontage(network, exposedM, built.buildings, built.counted.zone, built.counted.zones)
    : built && drawnFrontage(network, exposedM, built.buildings, debrisDepthsM(built.buildings, models));
  return {
    ...{ roads, locator, passingM, usable, structures, bases, demand },
    frontage: frontage && { ...frontage, setbackM: setbacksOf(frontage.roadside, exposedM) },
    sites: sites.map((site) => ({ ...site, weight: site.weight >= 0 ? site.weight : 1 })),
  };
}
