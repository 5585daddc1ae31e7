import { dependencesOf } from '../dependence/dependences.js';
import { stage } from '../stages.js';
import { analyseBuildings, type BuildingAnalysis } from './buildings.js';
import { analyseGas } from './gas.js';
import { analyseHighways, type HighwayAnalysis } from './highways.js';
import { analysePower, type PowerAnalysis } from './power.js';
import type { Analysis, Run } from './run-context.js';
import { analyseStreets, type StreetAnalysis } from './streets.js';
import { analyseWater, type WaterAnalysis } from './water.js';

export interface Analyses {
  built?: BuildingAnalysis;
  piped?: Analysis;
  powered?: PowerAnalysis;
  supplied?: WaterAnalysis;
  driven?: HighwayAnalysis;
  walked?: StreetAnalysis;
}

/** Each network that the town has, after those that it depends on. */
export async function analyseNetworks(run: Run): Promise<Analyses> {
  const { buildings, streets, highways, water, power, gas } = run.town;
  const built = buildings && (await stage('buildings', () => analyseBuildings(run, buildings)));
  const walked = streets && (await stage('streets', () => analyseStreets(run, streets, built)));
  const driven = highways && (await stage('highways', () => analyseHighways(run, highways, built)));
  const powered = power && (await stage('power', () => analysePower(run, power)));
  const supplied = water && (await stage('water', () => analyseWater(run, water, dependencesOf(run, powered, driven))));
  return { built, piped: gas && analyseGas(run, gas), powered, supplied, driven, walked };
}

export function presentAnalyses(networks: Analyses): Analysis[] {
  return (Object.values(networks) as (Analysis | undefined)[]).filter((own) => own !== undefined);
}
