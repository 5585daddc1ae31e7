import type { Curves, Fields } from '../hazard/fields.js';
import { debrisClearing, ROAD_CLASSES, type RoadClass, usualRoads } from '../models/highways/road-models.js';
import type { Network } from '../network/network.js';
import { inputError } from '../problems/input-error.js';
import type { Analyses } from './analyses/analyse.js';
import { damageModelNames, modelledDamage } from './analyses/buildings.js';
import { closuresOf, highwayDamage } from './analyses/highway-damage.js';
import type { Run } from './analyses/run-context.js';
import { blockageOf } from './analyses/streets.js';

/** The roads that routes are found on. Columns are by link. Plain data. */
export interface RouteMap {
  on: 'highways' | 'streets';
  network: Network;
  usable: Uint8Array;
  minutes: Float64Array;
  lengthM: Float64Array;
  onFoot: boolean;
  passingM: number;
  /** To clear a link that is reported closed. */
  usualHours: number;
  /** Bases, sites and shelters, by id and by name. */
  places: Map<string, number>;
}

/** What one earthquake may do to those roads, before any report. Plain data. */
export interface RouteRisks {
  fields: Fields;
  seed: number;
  fieldCount: number;
  /** By cause. On streets each link is its own cause. */
  closes: Curves;
  structure?: number[];
  causesOf?: number[][];
}

const WALKING_KMH = 4;

/** On the study's highways or, if it has none, on its streets by the widest way of travelling. `done` saves work. */
export async function routeMapOf(run: Run, done: Analyses = {}): Promise<{ map: RouteMap; risks: RouteRisks }> {
  const { highways, streets, buildings, models } = run.town;

  const shakenAt =
    done.built?.shakenAt ?? (buildings && modelledDamage(run, buildings, damageModelNames(run)[0]).shakenAt);
  const { seed, fieldCount } = run.trials('Routes');
  const [trials, usualHours] = [
    { fields: run.shaking.fields, seed, fieldCount },
    models.use(debrisClearing).reported_hours,
  ];
  if (highways) {
    const { roads, usable, passingM } = highways;
    const damage = done.driven?.damage ?? highwayDamage(run, highways, shakenAt);
    const { closes, causesOf, structure } = closuresOf(run, highways, { ...damage, known: undefined });
    const places = [...highways.bases, ...highways.sites].flatMap(({ id, name, node }) =>
      [id, name ?? id].map((key) => [key, node] as const),
    );
    return {
      map: {
        on: 'highways',
        network: roads.network,
        minutes: roads.minutes,
        lengthM: roads.lengthM,
        onFoot: false,
        places: new Map(places),
        ...{ usable, passingM, usualHours },
      },
      risks: { ...trials, closes, causesOf, structure },
    };
  }
  if (!streets)
    throw inputError('study', 'It has no roads to find a route on.', 'Add highways.network or streets.network.');
  const { network, lengthM, kinds } = streets;
  const { modes, estimated } = done.walked ?? (await blockageOf(run, streets, shakenAt));
  const widest = modes.reduce((best, mode, i) => (mode.passingWidthM > modes[best].passingWidthM ? i : best), 0);
  const { tooNarrow, onFoot, passingWidthM } = modes[widest];
  const speedKmh = ({ class: name }: (typeof kinds)[number]): number =>
    onFoot
      ? WALKING_KMH
      : models.use(usualRoads)[ROAD_CLASSES.includes(name as RoadClass) ? (name as RoadClass) : 'living_street']
          .speed_kmh;
  return {
    map: {
      ...{ on: 'streets', network, lengthM, onFoot, usualHours, passingM: passingWidthM },
      usable: tooNarrow.map((isNarrow) => 1 - isNarrow),
      minutes: lengthM.map((metres, link) => (0.06 * metres) / speedKmh(kinds[link])),
      places: new Map(streets.shelter.flatMap((name, node) => (name === null ? [] : [[name, node] as const]))),
    },
    risks: { ...trials, closes: estimated[widest] },
  };
}
