import type { ZoneFigure } from '../../buildings/zones/zone-tables.js';
import { zonesAt } from '../../buildings/zones/zones.js';
import type { FieldReport } from '../../formats/reports/field-report.js';
import type { Table } from '../../formats/table.js';
import { assetStates, type PricedCurves, pricedStates } from '../../hazard/asset-states.js';
import { type Curves, meanOverFields } from '../../hazard/fields.js';
import { sum } from '../../math/statistics.js';
import { exceedances, lossShare } from '../../models/lifelines/damage-states.js';
import { sizeFactor, usualCosts } from '../../models/lifelines/usual-costs.js';
import { GAL_PER_G } from '../../models/shaking/ground-motion.js';
import { hazusWaterFacilities, hazusWaterRecovery, kindOfFacility } from '../../models/water/hazus-facilities.js';
import { breakShares } from '../../models/water/water-service.js';
import { atMiddles, meanAlongLinks } from '../../network/sample-points.js';
import type { Support } from '../../planning/lifelines.js';
import { noteDefault } from '../../problems/findings.js';
import { estimateOf } from '../../simulation/tallies.js';
import { chanceOfAny, pipeDamage, type PipeDamage } from '../../water/pipe-damage.js';
import { type PipeTraits, USUAL_DIAMETER_MM } from '../../water/pipe-traits.js';
import { repairTotals } from '../../water/repair-totals.js';
import type { WaterSummary } from '../../water/water-summary.js';
import type { WaterSystem } from '../../water/water-system.js';
import { facilityTable, type PipeResults, pipeTable, segmentTable } from '../../water/water-tables.js';
import type { WaterTrials } from '../../water/water-trials.js';
import { settle } from '../reports/known-states.js';
import type { Loss, Run } from './run-context.js';

export interface WaterDamage {
  trials: WaterTrials;
  pipes: PipeResults;
  summary: Pick<
    WaterSummary,
    'repairs' | 'breaks' | 'minor_repairs' | 'service_repairs' | 'repair_cost' | 'facility_loss'
  >;
  /** The share without water in each field. */
  kawakami: Float64Array;
  losses: Loss[];
  tables: Table[];
  byZone: ZoneFigure[];
}

/** The damage to the mains, were they of these pipes. */
export function damageOfPipes(
  { town, shaking, sitesAt, situation }: Run,
  { mains, rates, groundFactor }: WaterSystem,
  traits: readonly PipeTraits[],
): PipeDamage {
  const usual = town.models.use(breakShares);
  const shares = { ...usual, shaking: town.study.settings.water?.break_share ?? usual.shaking };
  const { breaks, leaks } = pipeDamage(
    { ...mains, traits },
    rates,
    { sites: sitesAt(mains.samples), fields: shaking.fields, groundFactor },
    shares,
  );
  return { breaks: settle(breaks, situation.water, isBroken), leaks: settle(leaks, situation.water, () => 0) };
}

const isBroken = ({ state }: FieldReport): number => Number(state === 'closed');

/** That a pipe has any of these, which is sure or impossible once it has been reported. */
export function chanceOfDamage({ situation }: Run, ...counts: Curves[]): Curves {
  return settle(chanceOfAny(...counts), situation.water, isBroken);
}

/** By link, for so many breaks and leaks. */
export function repairCosts(
  { town }: Run,
  { mains }: WaterSystem,
  breaks: Float64Array,
  leaks: Float64Array,
): Float64Array {
  const costs = town.models.use(usualCosts);
  return breaks.map(
    (count, link) =>
      costs.per_dollar *
      sizeFactor(mains.traits[link].diameterMm || USUAL_DIAMETER_MM, costs) *
      (count * costs.pipe.break + leaks[link] * costs.pipe.leak),
  );
}

/** What is damaged, before anything is simulated. */
export function waterDamage(run: Run, system: WaterSystem, supports: Support[] = []): WaterDamage {
  const { models, zones } = run.town;
  const { fields } = run.shaking;
  const { mains, facilities, minor, consumers } = system;
  const { seed, fieldCount } = run.trials('Water');
  const [sites, atFacilities] = [mains.samples, facilities].map(run.sitesAt);
  if (!sites.failure)
    noteDefault(run.findings, {
      layer: 'water.network',
      attribute: 'liquefaction',
      count: mains.network.linkCount,
      total: mains.network.linkCount,
      filled_with: 'none, so its factor is 1',
    });
  const damage = damageOfPipes(run, system, mains.traits);
  const pBreak = chanceOfDamage(run, damage.breaks);
  const states = assetStates(fields, atFacilities.cell, (level) => {
    const pgaGal = atFacilities.atLevel('pgaGal', level);
    return facilities.all.map((facility, i) =>
      exceedances(pgaGal[i] / GAL_PER_G, models.use(hazusWaterFacilities)[facility.class]),
    );
  });
  const zoneOfLink = zones ? atMiddles(mains.samples, zonesAt(zones, mains.samples)) : mains.lengthM.map(() => -1);
  const totals = repairTotals(system, damage, {
    fields,
    seed,
    fieldCount,
    minorSites: minor && run.sitesAt(minor),
    zoneOfLink,
    zoneCount: zones?.count ?? 0,
    models,
  });

  const costs = models.use(usualCosts);
  const { pipe: price, per_dollar } = costs;
  const facilityLoss = (i: number, chances: number[]): number => {
    const { class: name, value } = facilities.all[i];
    return (
      (value >= 0 ? value : per_dollar * costs.water[kindOfFacility(name)]) *
      lossShare(chances, models.use(hazusWaterRecovery)[kindOfFacility(name)])
    );
  };
  const loss = states.inState.map((chances, i) => facilityLoss(i, chances));
  const pipeParts = (): PricedCurves[] => {
    const [one, none] = [1, 0].map((count) => totals.breaks.map(() => count));
    const [ofBreak, ofLeak] = [repairCosts(run, system, one, none), repairCosts(run, system, none, one)];
    return [
      { curves: damage.breaks, priceOf: (link) => ofBreak[link] },
      { curves: damage.leaks, priceOf: (link) => ofLeak[link] },
    ];
  };
  const pipes = {
    pgvCms: meanAlongLinks(mains.samples, sites.pgvCms),
    pLiquefaction: sites.failure && meanAlongLinks(mains.samples, sites.meanLiquefaction()),
    repairs: totals.breaks.map((count, link) => count + totals.leaks[link]),
    pDamaged: meanOverFields(chanceOfDamage(run, damage.breaks, damage.leaks), fields),
    pBreak: meanOverFields(pBreak, fields),
    cost: repairCosts(run, system, totals.breaks, totals.leaks),
  };
  const { km, mains: ofMains, minor: ofMinor, service, kawakami } = totals.byZone;
  const breakShare = sum(totals.breaks) / sum(pipes.repairs) || 0;
  const smallCost =
    per_dollar *
    (sum(ofMinor) * (breakShare * price.break + (1 - breakShare) * price.leak) + sum(service) * price.service_repair);
  const rounded = (value: number): number => Number(value.toPrecision(6));
  const varies = fields.grid !== undefined;
  const [hasMinor, hasService] = [0, 1].map((flag) => minor?.isService.includes(flag) ?? false);
  return {
    pipes,
    trials: {
      ...{ ...damage, fields, seed, pBreak, graph: system.graph, keys: system.keys, supports },
      facilityStates: states.exceeded,
      facilityLinks: facilities.all.map(({ links }) => links),
      weight: consumers.weight.map((own, node) => own * system.isFed[node]),
    },
    summary: {
      repairs: estimateOf(totals.byField.repairs, varies, sum(pipes.repairs)),
      breaks: estimateOf(totals.byField.breaks, varies, sum(totals.breaks)),
      ...(hasMinor && { minor_repairs: rounded(sum(ofMinor)) }),
      ...(hasService && { service_repairs: rounded(sum(service)) }),
      repair_cost: rounded(sum(pipes.cost) + smallCost),
      facility_loss: rounded(sum(loss)),
    },
    losses: [
      { network: 'water', asset: 'pipes', loss: rounded(sum(pipes.cost) + smallCost), parts: pipeParts },
      {
        network: 'water',
        asset: 'facilities',
        loss: rounded(sum(loss)),
        parts: () => pricedStates(states.exceeded, facilityLoss),
      },
    ],
    kawakami: totals.byField.kawakami,
    tables: [
      pipeTable(system, pipes),
      ...(facilities.all.length > 0
        ? [facilityTable(system, { pgaGal: atFacilities.median('pgaGal'), inState: states.inState, loss })]
        : []),
      ...(system.segments.valves ? [segmentTable(system, totals.breaks)] : []),
    ],
    byZone: [
      { name: 'pipe_km', sums: km },
      { name: 'main_repairs', sums: ofMains },
      ...(hasMinor ? [{ name: 'minor_repairs', sums: ofMinor }] : []),
      ...(hasService ? [{ name: 'service_repairs', sums: service }] : []),
      { name: 'repairs_per_km', sums: ofMains.map((count, zone) => count + ofMinor[zone]), over: km },
      { name: 'share_without_water_kawakami', sums: kawakami.map((share, zone) => share * km[zone]), over: km },
    ],
  };
}
