import { numberColumn, probabilityColumn, type Table, textColumn } from '../../formats/table.js';
import { interleaved } from '../../geo/bounds.js';
import { pointShapes } from '../../geo/shapes.js';
import { assetStates, pricedStates } from '../../hazard/asset-states.js';
import { sum } from '../../math/statistics.js';
import { DAMAGE_STATES, exceedances, functionality, lossShare } from '../../models/lifelines/damage-states.js';
import { usualCosts } from '../../models/lifelines/usual-costs.js';
import { hazusPower, hazusPowerRecovery, POWER_KINDS, type PowerClass } from '../../models/power/hazus-power.js';
import { GAL_PER_G } from '../../models/shaking/ground-motion.js';
import type { Lifeline } from '../../planning/lifelines.js';
import { assessPower } from '../../power/power-supply.js';
import type { PowerSystem } from '../../power/power-system.js';
import { drawKeys } from '../../simulation/draws.js';
import type { Analysis, Run } from './run-context.js';

export interface PowerAnalysis extends Analysis {
  lifeline: Lifeline;
}

const REPORTED_DAYS = [1, 3, 7, 30, 90];

function fittedTable({ fitted }: PowerSystem): Table[] {
  const rows = [...fitted].flatMap(([name, curves]) =>
    curves.map((curve, state) => ({ name, state: DAMAGE_STATES[state], ...curve })),
  );
  const columns = [
    textColumn(
      'class',
      rows.map(({ name }) => name),
    ),
    textColumn(
      'state',
      rows.map(({ state }) => state),
    ),
    ...Object.entries({ median_g: 'median', beta: 'beta', largest_error: 'error' } as const).map(([name, key]) =>
      numberColumn(
        name,
        rows.map((row) => row[key]),
        4,
      ),
    ),
  ];
  return rows.length > 0 ? [{ name: 'fault_trees', rowCount: rows.length, columns }] : [];
}

export async function analysePower(run: Run, system: PowerSystem): Promise<PowerAnalysis> {
  const { models, study } = run.town;
  const { fields } = run.shaking;
  const { all, graph, weight, feeder, fitted, arePeople } = system;
  const sites = run.sitesAt(system);
  const curves = all.map(({ class: name }) => {
    const own = fitted.get(name);
    return own
      ? { medians: own.map(({ median }) => median), betas: own.map(({ beta }) => beta) }
      : models.use(hazusPower)[name as PowerClass];
  });
  const { exceeded, inState } = assetStates(fields, sites.cell, (level) =>
    Array.from(sites.atLevel('pgaGal', level), (gal, i) => exceedances(gal / GAL_PER_G, curves[i])),
  );
  const recoveries = all.map(({ kind }) => models.use(hazusPowerRecovery)[kind]);
  const outFrom = DAMAGE_STATES.indexOf(study.settings.power?.out_from ?? 'moderate');
  const lifeline = {
    graph,
    exceeded,
    recoveries,
    outFrom,
    keys: drawKeys(
      'power',
      all.map(({ kind, id }) => `${kind} ${id}`),
    ),
  };
  const trials = run.trials('Power');
  const supply = await assessPower(
    { lifeline, fields, weight, feeder, seed: trials.seed, circuitsOut: models.use(hazusPowerRecovery).circuits_out },
    trials,
  );
  const lossOf = (i: number, chances: number[]): number =>
    (all[i].value >= 0 ? all[i].value : models.use(usualCosts).per_dollar * models.use(usualCosts).power[all[i].kind]) *
    lossShare(chances, recoveries[i]);
  const loss = inState.map((chances, i) => lossOf(i, chances));
  const columns = [
    ...(['id', 'name', 'kind', 'class'] as const).map((name) =>
      textColumn(
        name,
        all.map((one) => one[name]),
      ),
    ),
    numberColumn(
      'voltage_kv',
      all.map(({ voltageKv }) => voltageKv),
    ),
    numberColumn(
      'year',
      all.map(({ year }) => year),
      0,
    ),
    numberColumn(
      'people',
      weight.map((own, i) => (arePeople && all[i].kind === 'substation' ? own : NaN)),
      1,
    ),
    numberColumn('pga_gal', sites.median('pgaGal')),
    ...DAMAGE_STATES.map((state, k) =>
      probabilityColumn(
        `p_${state}`,
        inState.map((chances) => chances[k]),
      ),
    ),
    probabilityColumn('p_powered', supply.p),
    probabilityColumn('p_powered_se', supply.se),
    numberColumn('loss', loss),
    ...REPORTED_DAYS.map((day) =>
      probabilityColumn(
        `functionality_day_${day}`,
        inState.map((chances, i) => functionality(day, chances, recoveries[i])),
      ),
    ),
  ];
  const [substations, plants, circuits] = POWER_KINDS.map((kind) =>
    [...all.keys()].filter((i) => all[i].kind === kind),
  );
  return {
    lifeline,
    summary: {
      power: {
        substations: substations.length,
        plants: plants.length,
        circuits: circuits.length,
        out_from: DAMAGE_STATES[outFrom],
      },
    },
    tables: [
      { name: 'power_facilities', rowCount: all.length, columns, shapes: pointShapes(interleaved(system)) },
      ...fittedTable(system),
    ],
    course: { utility: 'power', method: 'network', total: sum(weight), arePeople, samples: supply.without },
    losses: Object.entries({ substations, plants, circuits }).flatMap(([asset, own]) =>
      own.length > 0
        ? {
            network: 'power',
            asset,
            loss: sum(own.map((i) => loss[i])),
            parts: () => pricedStates(exceeded, (i, chances) => (`${all[i].kind}s` === asset ? lossOf(i, chances) : 0)),
          }
        : [],
    ),
  };
}
