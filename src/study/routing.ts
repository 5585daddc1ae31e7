import { type Field, fieldSampler } from '../hazard/fields.js';
import { groupBy } from '../math/columns.js';
import { ROAD_CLASSES, type RoadClass, usualRoads } from '../models/highways/road-models.js';
import { type Locator, locatorOf } from '../network/locate.js';
import { routeFinder } from '../planning/routes/route-finder.js';
import type { RiskyRoads } from '../planning/routes/substitutes.js';
import { inputError } from '../problems/input-error.js';
import { damageModelNames, modelledDamage } from './analyses/buildings.js';
import { closuresOf, highwayDamage } from './analyses/highway-damage.js';
import type { Run } from './analyses/run-context.js';
import { blockageOf } from './analyses/streets.js';

/** The roads of a study under its earthquake, ready for any number of questions. */
export interface Routing extends RiskyRoads {
  locator: Locator;
  /** Bases, sites and shelters, by id and by name. */
  places: Map<string, number>;
  /** The links that an id stands for: those of a road, a row or a bridge. */
  linksNamed(id: string): readonly number[];
}

/** On the study's highways or, if it has none, on its streets by the widest way of travelling. */
export async function routingOf(run: Run): Promise<Routing> {
  const { highways, streets, buildings, models } = run.town;
  const { fields } = run.shaking;
  const stateAt = buildings && modelledDamage(run, buildings, damageModelNames(run)[0]).stateAt;
  const shakenAt = stateAt && ((level: number) => stateAt(level).shaken);
  let drawn: Field[] | undefined;
  const { seed, fieldCount } = run.trials('Routes');
  const shared = {
    fields,
    drawn(): Field[] {
      const sample = drawn ? undefined : fieldSampler(fields, seed);
      return (drawn ??= Array.from({ length: fields.grid ? fieldCount : 1 }, (_, field) =>
        (sample?.(field) as Field).slice(),
      ));
    },
  };
  if (highways) {
    const { roads, usable, locator, structures } = highways;
    const { closes, causesOf } = closuresOf(run, highways, highwayDamage(run, highways, shakenAt));
    const [byRoad, byRow] = [
      groupBy(roads.road.keys(), (link) => roads.road[link]),
      groupBy(roads.road.keys(), (link) => roads.rowId[link]),
    ];
    return {
      ...{ ...shared, usable, locator, closes, network: roads.network, minutes: roads.minutes, lengthM: roads.lengthM },
      finder: routeFinder(roads.network, usable),
      causesOf: (link) => causesOf[link],
      places: new Map(
        [...highways.bases, ...highways.sites].flatMap(({ id, name, node }) =>
          [id, name ?? id].map((key) => [key, node] as const),
        ),
      ),
      linksNamed: (id) =>
        byRoad.get(roads.road[locator.linkNamed(id) ?? -1]) ??
        byRow.get(id) ??
        structures.all.find((one) => one.id === id || one.name === id)?.carries ??
        [],
    };
  }
  if (!streets)
    throw inputError('study', 'It has no roads to find a route on.', 'Add highways.network or streets.network.');
  const { network, lengthM, kinds } = streets;
  const { modes, blockage } = await blockageOf(run, streets, shakenAt);
  const widest = modes.reduce((best, mode, i) => (mode.passingWidthM > modes[best].passingWidthM ? i : best), 0);
  const { tooNarrow, onFoot } = modes[widest];
  const usable = tooNarrow.map((isNarrow) => 1 - isNarrow);
  const locator = locatorOf(network);
  const speedKmh = (link: number): number =>
    onFoot
      ? WALKING_KMH
      : models.use(usualRoads)[
          ROAD_CLASSES.includes(kinds[link].class as RoadClass) ? (kinds[link].class as RoadClass) : 'living_street'
        ].speed_kmh;
  return {
    ...{ ...shared, network, usable, locator, lengthM, closes: blockage[widest] },
    finder: routeFinder(network, usable, onFoot ? 'any' : 'forward'),
    minutes: lengthM.map((metres, link) => (0.06 * metres) / speedKmh(link)),
    causesOf: (link) => [link],
    places: new Map(streets.shelter.flatMap((name, node) => (name === null ? [] : [[name, node] as const]))),
    linksNamed: (id) => [locator.linkNamed(id) ?? []].flat(),
  };
}

const WALKING_KMH = 4;
