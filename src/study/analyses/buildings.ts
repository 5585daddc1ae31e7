import { buildingTable } from '../../buildings/building-table.js';
import type { Buildings } from '../../buildings/buildings.js';
import {
  amountOf,
  casualties,
  type Consequence,
  damageCounts,
  damageOutcome,
  debris,
  HARMS,
  hazusRates,
  japaneseRates,
} from '../../buildings/consequences.js';
import { damageRules, OWN_CURVES } from '../../buildings/damage-rules.js';
import { type TownShift, updateDamage } from '../../buildings/damage-update.js';
import { type DamageState, type FullDamageState, prepareDamage } from '../../buildings/damage.js';
import { hasPeople, occupantsAt, type Residents } from '../../buildings/zones/population.js';
import type { ZoneFigure } from '../../buildings/zones/zone-tables.js';
import { roughDistanceKm } from '../../geo/plane.js';
import { totalsByField } from '../../hazard/fields.js';
import { mean as meanOf, sum, sumOfKnown, sumsByGroup } from '../../math/statistics.js';
import { fragilityPrior, occupancy, TIMES_OF_DAY } from '../../models/buildings/consequence-models.js';
import { hazusBuildings } from '../../models/buildings/hazus-buildings.js';
import { chooseModel } from '../../models/catalogue.js';
import { jayaramBaker2009, withinEventCorrelation } from '../../models/shaking/jayaram-baker-2009.js';
import { residualSplit } from '../../models/shaking/residual-split.js';
import { estimateOf } from '../../simulation/tallies.js';
import type { BuildingsSummary } from '../summary.js';
import type { Analysis, Run } from './run-context.js';

export interface BuildingAnalysis extends Analysis {
  /** At one level of the fields. The next call overwrites it. */
  stateAt: (level: number) => FullDamageState;
  /** Its part that is by shaking. */
  shakenAt: (level: number) => DamageState;
  mean: FullDamageState;
}

/** The damage under one model, updated by what was observed; or what it would be, were the buildings of other `kinds`. */
export function modelledDamage(
  run: Pick<Run, 'town' | 'shaking' | 'sitesAt'>,
  buildings: Buildings,
  name: string,
  kinds?: Buildings['kinds'],
): Pick<BuildingAnalysis, 'stateAt' | 'shakenAt'> & { shift?: TownShift } {
  const { study, models, observed, area } = run.town;
  const { fields, isSampled } = run.shaking;
  const sites = run.sitesAt(buildings.centres);
  const curves = chooseModel(damageRules, name, 'damage.model').prepare({
    models,
    isSampled,
    own: study.settings.damage?.curves,
  });
  const damage = prepareDamage(buildings, sites, fields, { curves, models });
  const wanted = kinds ? prepareDamage({ ...buildings, kinds }, sites, fields, { curves, models }) : damage;
  if (!observed) return { stateAt: (level) => wanted.atLevel(level), shakenAt: (level) => wanted.shakenAt(level) };

  // Counts cannot tell stronger shaking from weaker buildings, so the doubt about both goes into the prior.
  const { town_sigma, zone_sigma } = models.use(fragilityPrior);
  const apartKm = roughDistanceKm({ lon: area.west, lat: area.south }, { lon: area.east, lat: area.north }) / 4;
  const local =
    (1 - models.use(residualSplit).between_event_share) *
    (1 - withinEventCorrelation(apartKm, models.use(jayaramBaker2009).range_km));
  const variance = meanOf(sites.sigmaLn) ** 2;
  const prior = {
    townSigma: Math.sqrt(town_sigma ** 2 + (1 - local) * variance),
    zoneSigma: Math.sqrt(zone_sigma ** 2 + local * variance),
  };
  const { shifts, town } = updateDamage(damage, observed, buildings.count, prior, 'collapse');
  const ofHalf = observed.some(({ halfCollapsed }) => halfCollapsed >= 0)
    ? updateDamage(damage, observed, buildings.count, prior, 'halfOrWorse').shifts
    : undefined;
  return {
    stateAt: (level) => wanted.atLevel(level, shifts, ofHalf),
    shakenAt: (level) => wanted.shakenAt(level, shifts, ofHalf),
    shift: town,
  };
}

/** The study's damage model, and then those to compare it with. */
export function damageModelNames({ town }: Pick<Run, 'town'>): string[] {
  const { model, curves, compare = [] } = town.study.settings.damage ?? {};
  return [...new Set([model ?? (curves ? OWN_CURVES : damageRules[0].name), ...compare])];
}

export function analyseBuildings(run: Run, buildings: Buildings): BuildingAnalysis {
  const { population, models, observed, study } = run.town;
  const { fields } = run.shaking;
  const sites = run.sitesAt(buildings.centres);
  const [name, ...others] = damageModelNames(run);
  const { stateAt, shakenAt, shift } = modelledDamage(run, buildings, name);

  const { people, zone } = population.inBuildings as Residents;
  const time = study.settings.casualties?.time ?? TIMES_OF_DAY[0];
  const harmsAt = harmReader(run, buildings, name);
  const counts = damageCounts(buildings);
  const totalled: Record<string, Consequence> = { ...counts, ...harmsAt?.(time), ...debris(buildings, models) };
  const { mean, totals } = damageOutcome(stateAt, sites.cell, fields, totalled);
  const amounts = Object.fromEntries(
    Object.entries(totalled).map(([key, consequence]) => [key, amountOf(consequence, mean)]),
  );
  const { seed, fieldCount } = run.trials('Buildings');
  const byField = totalsByField(Object.values(totals), fields, seed, fieldCount);
  const estimates = Object.fromEntries(
    Object.keys(totals).map((key, i) => [
      key,
      estimateOf(byField[i], fields.grid !== undefined, sumOfKnown(amounts[key])),
    ]),
  );

  const collapses = [
    mean.collapse,
    ...others.map(
      (other) => damageOutcome(modelledDamage(run, buildings, other).stateAt, sites.cell, fields, {}).mean.collapse,
    ),
  ];
  const weight = buildings.weight ?? new Float64Array(buildings.count).fill(1);
  const byZone = (values: Float64Array): Float64Array =>
    sumsByGroup(values, zone, population.people.length).map((total, own) =>
      population.coverage[own] > 0 ? total : NaN,
    );
  const collapsedBy = collapses.map((p) => p.map((own, i) => own * weight[i]));
  // The levels nearest to those that one field in twenty falls below, and one in twenty above.
  const atTail = (sign: number): Float64Array => {
    const [inner, outer] = [1.5, 1.75].map((z) =>
      byZone(amountOf(counts.collapsed, stateAt(Math.max(0, fields.levels.indexOf(sign * z))))),
    );
    return inner.map((value, own) => value + 0.58 * (outer[own] - value));
  };
  const figures: Record<string, Float64Array> = {
    buildings: byZone(weight),
    ...Object.fromEntries(
      ['collapsed', 'half_collapsed', ...HARMS, 'debris_t', 'debris_m3'].map((key) => [
        key,
        byZone(amounts[key] ?? weight.map(() => NaN)),
      ]),
    ),
    collapsed_low: atTail(-1),
    collapsed_high: atTail(1),
  };
  for (const [key, choose] of others.length > 0 ? Object.entries({ min: Math.min, max: Math.max }) : []) {
    figures[`collapsed_${key}`] = collapsedBy
      .map(byZone)
      .reduce((a, b) => a.map((value, own) => choose(value, b[own])));
  }
  for (const when of harmsAt ? TIMES_OF_DAY : []) {
    const harms = harmsAt?.(when) ?? {};
    for (const harm of ['deaths', 'injured']) figures[`${harm}_${when}`] = byZone(amountOf(harms[harm], mean));
  }
  if (observed)
    figures.observed_collapsed = population.people.map(
      (_, own) => observed.find((one) => one.zone === own)?.collapsed ?? NaN,
    );

  const rounded = (values: Float64Array): number => Number(sumOfKnown(values).toPrecision(6));
  const summary = {
    count: Math.round(sum(weight)),
    model: name,
    ...estimates,
    ...(harmsAt && {
      time,
      by_time: Object.fromEntries(
        TIMES_OF_DAY.map((when) => [
          when,
          { deaths: rounded(figures[`deaths_${when}`]), injured: rounded(figures[`injured_${when}`]) },
        ]),
      ),
    }),
    ...(others.length > 0 && {
      collapsed_by_model: Object.fromEntries([name, ...others].map((one, i) => [one, rounded(collapsedBy[i])])),
    }),
    ...(shift && { update: { zones: observed?.length ?? 0, shift } }),
  } as BuildingsSummary;
  const extras = {
    people,
    zoneIds: Array.from(zone, (own) => run.town.zones?.ids[own] ?? null),
    pLiquefaction: sites.failure && sites.meanLiquefaction(),
    collapses,
  };
  return {
    stateAt,
    shakenAt,
    mean,
    summary: { buildings: summary },
    harms: Object.fromEntries(
      Object.keys(totals).flatMap((key, i) =>
        ['collapsed', 'deaths'].includes(key) ? [[key, { estimate: estimates[key], samples: byField[i] }]] : [],
      ),
    ),
    tables: [buildingTable(buildings, sites, mean, extras)],
    byZone: Object.entries(figures).map(([key, sums]): ZoneFigure => ({ name: key, sums })),
    byCell: [{ points: buildings.centres, amounts: { buildings: weight, ...amounts } }],
  };
}

/** Deaths and injuries at any time of day. Absent if nothing says where people are. */
function harmReader(
  { town: { population, models } }: Run,
  buildings: Buildings,
  model: string,
): ((time: (typeof TIMES_OF_DAY)[number]) => Record<string, Consequence>) | undefined {
  if (!hasPeople(population)) return undefined;
  const rates =
    model === hazusBuildings.name
      ? hazusRates(buildings, models)
      : japaneseRates(buildings, (population.inBuildings as Residents).people, models);
  return (time) => {
    const occupants = occupantsAt(population, buildings, models.use(occupancy)[time]);
    return Object.fromEntries(HARMS.map((harm) => [harm, casualties(buildings, occupants, rates(harm))]));
  };
}
