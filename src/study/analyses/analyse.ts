import { analyseBuildings, type BuildingAnalysis } from './buildings.js';
import { analyseHighways, type HighwayAnalysis } from './highways.js';
import type { Run } from './run-context.js';
import { analyseStreets, type StreetAnalysis } from './streets.js';
import { analyseWater, type WaterAnalysis } from './water.js';

export interface Analyses {
  built?: BuildingAnalysis;
  supplied?: WaterAnalysis;
  driven?: HighwayAnalysis;
  walked?: StreetAnalysis;
}

/** Each network that the town has, after those that it depends on. */
export async function analyseNetworks(run: Run): Promise<Analyses> {
  const { buildings, streets, highways, water } = run.town;
  const built = buildings && analyseBuildings(run, buildings);
  const walked = streets && (await analyseStreets(run, streets, built));
  const driven = highways && (await analyseHighways(run, highways, built));
  const supplied = water && (await analyseWater(run, water));
  return { built, supplied, driven, walked };
}
