import type { Points } from '../geo/bounds.js';
import { shakingSource } from '../hazard/earthquake.js';
import { prepareLiquefaction } from '../hazard/ground/liquefaction.js';
import { prepareShaking, type Shaking, type Sites } from '../hazard/shaking.js';
import type { Findings } from '../problems/findings.js';
import { gatherProblems } from '../problems/input-error.js';
import { DEFAULT_SEED, DEFAULT_TRIALS, fieldCount } from '../simulation/draws.js';
import type { Study } from './load-study.js';
import type { Town } from './town.js';

export interface ShakenTown {
  source: ReturnType<typeof shakingSource>;
  shaking: Shaking;
  sitesAt: (points: Points) => Sites;
}

/** Every set of points that an analysis will ask the hazard at, by the name that messages give it. */
export function pointsOfTown({
  buildings,
  streets,
  highways,
  water,
  power,
  gas,
  population,
}: Town): [string, Points][] {
  const all = {
    buildings: buildings?.centres,
    'streets.network': streets?.samples,
    'highways.network': highways?.roads.samples,
    'highways.bridges': highways?.structures,
    'water.network': water?.mains.samples,
    'water.facilities': water?.facilities,
    'water.minor_pipes': water?.minor,
    'power.substations': power,
    gas,
    zones: population.elsewhere?.points,
  };
  return Object.entries(all).flatMap(([what, points]): [string, Points][] => (points ? [[what, points]] : []));
}

export function fieldsOfStudy({ settings }: Study): { seed: number; fieldCount: number } {
  const { seed = DEFAULT_SEED, trials = DEFAULT_TRIALS } = settings.simulation ?? {};
  return { seed, fieldCount: fieldCount(trials) };
}

/** The hazard at everything that the town has. Throws if any of it has none. */
export async function shakeTown(town: Town, findings: Findings): Promise<ShakenTown> {
  const { study, area, earthquake, ground, models } = town;
  const source = shakingSource(earthquake, { plane: town.plane, ground, models, findings });
  const liquefaction = prepareLiquefaction(
    study.settings.liquefaction ?? {},
    { classes: town.susceptibility, borings: ground.borings, models, findings },
    source,
  );
  const shaking = prepareShaking(source, {
    area,
    models,
    variability: earthquake.variability,
    liquefaction,
    needsFields: town.observed !== undefined,
    run: fieldsOfStudy(study),
  });
  const all = pointsOfTown(town);
  const sites = await gatherProblems(
    ...all.map(
      ([what, points]) =>
        () =>
          shaking.at(points, { what, findings }),
    ),
  );
  return { source, shaking, sitesAt: (points) => sites[all.findIndex(([, known]) => known === points)] };
}
