import { numberColumn, type Table, textColumn } from '../../formats/table.js';
import { mean } from '../../math/statistics.js';
import { EXTENSIVE } from '../../models/lifelines/damage-states.js';
import { stopgaps } from '../../models/lifelines/dependence.js';
import { constantCurves, gatherCurves } from '../../planning/closures.js';
import type { Lifeline, Support } from '../../planning/lifelines.js';
import { outletOf } from '../../power/power-system.js';
import { drawKeys } from '../../simulation/draws.js';
import type { Trials } from '../../simulation/field-pool.js';
import { assessConnectivity, type Connectivity } from '../../water/connectivity.js';
import type { RestorationInput } from '../../water/restoration/course.js';
import { assessRestoration, type Restoration, restorationJob } from '../../water/restoration/restoration.js';
import type { WaterTrials } from '../../water/water-trials.js';
import type { HighwayAnalysis } from '../analyses/highways.js';
import type { PowerAnalysis } from '../analyses/power.js';
import type { Run } from '../analyses/run-context.js';
import { roadBoundJob, type RoadsNeeded } from './road-bound-repairs.js';
import { type Dependence, DEPENDENCES } from './ties.js';

/** What the waterworks needs of the other networks, under one earthquake. */
export interface Dependences {
  power?: Support;
  bridges?: Support;
  roads?: RoadsNeeded;
}

/** Some bridges as a star, with the draws that close their roads. */
function bridgeLifeline({ town }: Run, { damage, input }: HighwayAnalysis, bridges: readonly number[]): Lifeline {
  const { fields } = input;
  const known = (thing: number): Parameters<typeof gatherCurves>[1][number] => {
    const said = damage.known?.structures.get(thing);
    return said && { curves: constantCurves(fields, Number(said.state !== 'open')), thing: 0 };
  };
  const [count, all] = [bridges.length, town.highways?.structures.all ?? []];
  return {
    graph: {
      nodeCount: count + 1,
      linkCount: count,
      from: new Uint32Array(count),
      to: Uint32Array.from(bridges, (_, i) => i + 1),
      oneway: new Uint8Array(count).fill(1),
      asset: Int32Array.from(bridges.keys()),
    },
    keys: drawKeys(
      'highway',
      bridges.map((i) => `${all[i].kind} ${all[i].id}`),
    ),
    recoveries: bridges.map(() => input.recoveries.bridge),
    exceeded: damage.structures.exceeded.map((curves) =>
      gatherCurves(
        fields,
        bridges.map((thing) => known(thing) ?? { curves, thing }),
      ),
    ),
    outFrom: EXTENSIVE,
  };
}

export function dependencesOf(run: Run, powered?: PowerAnalysis, driven?: HighwayAnalysis): Dependences {
  const { ties, models, study } = run.town;
  const bridges = [...new Set(ties.bridges?.map(({ on }) => on))];
  return {
    power: ties.power &&
      powered && {
        lifeline: powered.lifeline,
        needs: ties.power.map(({ asset, on }) => ({ asset, node: outletOf(on) })),
        mostDays: models.use(stopgaps).power_days,
      },
    bridges: ties.bridges &&
      driven && {
        lifeline: bridgeLifeline(run, driven, bridges),
        needs: ties.bridges.map(({ asset, on }) => ({ asset, node: bridges.indexOf(on) + 1 })),
        mostDays: models.use(stopgaps).bridge_days,
      },
    roads:
      study.settings.water?.restoration === false
        ? undefined
        : ties.roads && driven && { roads: driven.input, roadOf: ties.roads, mostDays: models.use(stopgaps).road_days },
  };
}

export function supportsOf({ power, bridges }: Dependences): Support[] {
  return [power, bridges].filter((support) => support !== undefined);
}

export function restoreWith(
  input: RestorationInput,
  { roads }: Dependences,
  wanted: number,
  trials: Trials,
): Promise<Restoration> {
  return roads
    ? assessRestoration(roadBoundJob, { ...input, needed: roads }, wanted, trials)
    : assessRestoration(restorationJob, input, wanted, trials);
}

/** The same trials with no dependence, with each alone, and with all. Leaks are left out, so that it is quick. */
export async function dependenceTable(
  run: Run,
  all: Dependences,
  input: WaterTrials,
  withAll: Connectivity,
  repairs?: { input: RestorationInput; wanted: number },
): Promise<Table[]> {
  const active = DEPENDENCES.filter((name) => all[name]);
  if (active.length === 0) return [];
  const cases: [string, Dependence[]][] = [
    ['none', []],
    ...active.map((name): [string, Dependence[]] => [name, [name]]),
  ];
  if (active.length > 1) cases.push(['all', active]);
  const [cutOff, days]: number[][] = [[], []];
  for (const [name, names] of cases) {
    const some: Dependences = Object.fromEntries(names.map((own) => [own, all[own]]));
    const [supports, trials] = [supportsOf(some), run.trials(`Dependence (${name})`)];
    const known =
      supports.length === input.supports.length ? mean(withAll.byField) : name === 'roads' ? cutOff[0] : undefined;
    cutOff.push(known ?? mean((await assessConnectivity({ ...input, supports }, trials)).byField));
    days.push(
      repairs
        ? mean((await restoreWith({ ...repairs.input, supports, model: undefined }, some, repairs.wanted, trials)).lost)
        : NaN,
    );
  }
  const figures = Object.entries({ cut_off: cutOff, days_lost: days }).flatMap(([name, values]) => [
    numberColumn(name, values),
    numberColumn(
      `added_${name}`,
      values.map((own) => own - values[0]),
    ),
  ]);
  return [
    {
      name: 'dependence',
      rowCount: cases.length,
      columns: [
        textColumn(
          'dependence',
          cases.map(([name]) => name),
        ),
        ...figures,
      ],
    },
  ];
}
