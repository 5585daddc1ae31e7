import { outageByField, outageLaw, servedOf } from '../../buildings/outage/empirical.js';
import { byDayOf } from '../../buildings/outage/outage-table.js';
import { numberColumn, probabilityColumn, type Table, textColumn } from '../../formats/table.js';
import { meanOverFields } from '../../hazard/fields.js';
import { gasRepairs } from '../../gas/gas-damage.js';
import type { GasSystem } from '../../gas/gas-system.js';
import { assessShutoff, chanceOfReaching, type Sensor } from '../../gas/shutoff.js';
import { pointShapes, type Shapes } from '../../geo/shapes.js';
import { intensitiesOf } from '../../hazard/medians.js';
import { mean, sum, sumsByGroup } from '../../math/statistics.js';
import { gasShutoff } from '../../models/gas/gas-models.js';
import { nojimaOutage } from '../../models/lifelines/outage-curves.js';
import { usualCosts } from '../../models/lifelines/usual-costs.js';
import { GAL_PER_G } from '../../models/shaking/ground-motion.js';
import { estimateOf } from '../../simulation/tallies.js';
import type { Analysis, Run } from './run-context.js';

export function analyseGas(run: Run, system: GasSystem): Analysis {
  const { models, study, earthquake } = run.town;
  const { fields } = run.shaking;
  const { blocks, pipes, lon, lat } = system;
  const [sites, limits, trials] = [run.sitesAt(system), models.use(gasShutoff), { ...run.trials('Gas'), fields }];
  const readings = new Map(
    earthquake.readings?.flatMap(({ id, si_cms = NaN }) => (si_cms >= 0 ? [[id, si_cms] as const] : [])),
  );
  const { sensors, byField, pShut, advice, reason } = assessShutoff(
    system,
    sites,
    { readings, usualCms: study.settings.gas?.shutoff_si_cms ?? limits.si_cms },
    trials,
  );
  const overBlocks = (values: ArrayLike<number>): Float64Array =>
    Float64Array.from(blocks, ({ points }) => mean(points.map((point) => values[point])));
  const pTripped = overBlocks(
    sites.median('pgaGal').map((gal, point) => chanceOfReaching(limits.meter_g * GAL_PER_G, gal, sites.sigmaLn[point])),
  );
  const curves = gasRepairs(system, sites, fields, models);
  const repairs = meanOverFields(curves, fields);
  const [km, ofBlocks] = [pipes.map((pipe) => pipe.km), repairs].map((values) =>
    sumsByGroup(
      values,
      pipes.map(({ block }) => block),
      blocks.length,
    ).map((own) => (pipes.length > 0 ? own : NaN)),
  );
  const [customers, people] = (['customers', 'people'] as const).map((name) =>
    Float64Array.from(blocks, (block) => block[name]),
  );
  const pointsAt = (points: number[]): Shapes =>
    pointShapes(Float64Array.from(points.flatMap((point) => [lon[point], lat[point]])));
  const middles = blocks.map(({ points }) => points[points.length >> 1]);
  const regulators = sensors.filter(({ id }) => id !== undefined);
  const ofRegulators = (key: keyof Omit<Sensor, 'id'>): number[] => regulators.map((one) => one[key]);
  const tables: Table[] = [
    {
      ...{ name: 'gas_blocks', rowCount: blocks.length, shapes: system.shapes ?? pointsAt(middles) },
      columns: [
        ...(['id', 'name'] as const).map((name) =>
          textColumn(
            name,
            blocks.map((block) => block[name]),
          ),
        ),
        textColumn('advice', advice),
        textColumn('reason', reason),
        probabilityColumn('p_shut', pShut),
        probabilityColumn('p_meter_trips', pTripped),
        ...Object.entries({
          customers,
          customers_shut_off: customers.map((own, block) => own * pShut[block]),
          people,
        }).map(([name, values]) => numberColumn(name, values, 1)),
        ...Object.entries({
          si_cms: overBlocks(sites.median('siCms')),
          pipe_km: km,
          repairs: ofBlocks,
          repairs_per_km: ofBlocks.map((own, block) => own / km[block]),
        }).map(([name, values]) => numberColumn(name, values)),
      ],
    },
    {
      ...{ name: 'gas_regulators', rowCount: regulators.length, shapes: pointsAt(ofRegulators('point')) },
      columns: [
        textColumn(
          'id',
          regulators.map(({ id }) => id ?? null),
        ),
        textColumn(
          'block',
          regulators.map(({ block }) => blocks[block].id),
        ),
        ...Object.entries({
          read_si_cms: 'readCms',
          si_cms: 'estimatedCms',
          threshold_cms: 'thresholdCms',
        } as const).map(([name, key]) => numberColumn(name, ofRegulators(key))),
        probabilityColumn('p_shut', ofRegulators('pShuts')),
      ],
    },
  ];

  // Those who are shut off wait as long as the empirical curve has it. A meter that trips is reset by its customer.
  const arePeople = people.every((own) => own >= 0) && sum(people) > 0;
  const hasCustomers = customers.every((own) => own >= 0) && sum(customers) > 0;
  const weight = arePeople ? people : hasCustomers ? customers : people.map(() => 1);
  const intensity = overBlocks(intensitiesOf(sites.median('intensityCms'), models).map((own) => Math.max(0, own)));
  const served = servedOf(
    {
      people: weight,
      intensity,
      sigmaLn: overBlocks(sites.sigmaLn),
      cell: Float64Array.from(middles, (point) => sites.cell[point]),
    },
    fields,
    models,
  );
  const samples = byDayOf(
    outageByField(served, outageLaw(models.use(nojimaOutage).gas, 1), trials, (field, block) => byField[field][block]),
  );
  const total = (values: Float64Array, shares: ArrayLike<number>): number =>
    sum(values.map((own, block) => own * shares[block]));
  const rounded = (value: number): number => Number(value.toPrecision(6));
  const gas = {
    blocks: blocks.length,
    blocks_to_shut: advice.filter((own) => own === 'shut').length,
    regulators: regulators.length,
    regulators_reported: regulators.filter(({ readCms }) => readCms >= 0).length,
    share_of_meters_tripped: rounded(total(weight, pTripped) / sum(weight)),
    ...(hasCustomers && {
      customers: sum(customers),
      customers_shut_off: estimateOf(
        Float64Array.from(byField, (shut) => total(customers, shut)),
        true,
        total(customers, pShut),
      ),
    }),
    ...(pipes.length > 0 && { repairs: rounded(sum(repairs)) }),
  };
  return {
    summary: { gas },
    tables: tables.filter(({ rowCount }) => rowCount > 0),
    course: { utility: 'gas', method: 'network', total: sum(weight), arePeople, samples },
    losses:
      pipes.length > 0
        ? [
            {
              network: 'gas',
              asset: 'pipes',
              loss: sum(repairs) * models.use(usualCosts).per_dollar * models.use(usualCosts).pipe.leak,
              parts: () => [{ curves, priceOf: () => 1 }],
            },
          ]
        : [],
  };
}
