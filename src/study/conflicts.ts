import { OWN_CURVES } from '../buildings/damage-rules.js';
import { STRUCTURES } from '../models/buildings/structure.js';
import { quote } from '../problems/wording.js';
import { OWN_RATES } from '../water/rate-rules.js';
import { PLACE_KEYS } from './schema/layers.js';
import type { StudySettings } from './schema/study.js';
import { type KeyProblem, valueAt } from './study-problems.js';

/** Records a problem at a dotted key, unless the condition holds. */
type Need = (holds: unknown, key: string, cause: string, cure: string) => void;

const SOURCES = ['source', 'rupture', 'uniform', 'shakemap', 'rasters', 'events'] as const;
const MOST_MODES = 8;

/** What is wrong between keys that are each right. */
export function conflicts(study: StudySettings): KeyProblem[] {
  const problems: KeyProblem[] = [];
  const need: Need = (holds, key, cause, cure) => {
    if (!holds) problems.push({ path: key.split('.').filter(Boolean), cause, cure });
  };
  for (const check of [
    checkEarthquake,
    checkEvents,
    checkGround,
    checkBuildings,
    checkStreets,
    checkHighways,
    checkWater,
    checkUtilities,
    checkPlan,
    checkPlaces,
  ])
    check(study, need);
  return problems;
}

function checkEarthquake({ earthquake, mesh }: StudySettings, need: Need): void {
  const { source, rupture, stations, uniform, model, interpolation } = earthquake;
  const given = SOURCES.filter((key) => earthquake[key]);
  need(
    given.length > 0 || stations,
    'earthquake',
    'It does not say what the shaking is.',
    `Add one of: ${SOURCES.join(', ')}, stations.`,
  );
  need(given.length < 2, 'earthquake', `It has both ${given.join(' and ')}.`, 'Keep one.');
  need(
    !stations || given.length === 0 || source || rupture,
    'earthquake.stations',
    `Stations cannot go with ${given[0]}.`,
    'Keep one, or give a source with them.',
  );
  need(
    !model || source || rupture || !stations,
    'earthquake.model',
    'Stations alone use no equation.',
    'Remove it, or add a source.',
  );
  need(
    !interpolation || stations,
    'earthquake.interpolation',
    'There are no stations.',
    'Remove it, or add earthquake.stations.',
  );
  need(
    interpolation !== 'kriging' || source || rupture,
    'earthquake.interpolation',
    'Kriging needs a source or a rupture.',
    'Add one, or use inverse-distance.',
  );
  for (const key of ['uniform', 'rasters'] as const) {
    const measures = Object.keys(earthquake[key] ?? { none: 0 }).filter((name) => name !== 'sigma_ln');
    need(
      measures.length > 0,
      `earthquake.${key}`,
      'It gives no measure of shaking.',
      'Add pgv_cms, pga_gal, si_cms or jma_intensity.',
    );
  }
  need(
    !(uniform?.pga_gal && uniform.pga_gal < 4 && (uniform.pgv_cms ?? 10) >= 10),
    'earthquake.uniform.pga_gal',
    'This looks like g, not gal.',
    'Multiply it by 981.',
  );
  if (source) {
    const { mw, mj, strike, dip, length_km, width_km } = source;
    const key = 'earthquake.source';
    need(mw ?? mj, key, 'It has no magnitude.', 'Add mw or mj.');
    need(!(mw && mj), key, 'It has both mw and mj.', 'Keep one.');
    const isPlane = [strike, dip, length_km, width_km].some((value) => value !== undefined);
    need(
      !isPlane || (strike !== undefined && dip),
      key,
      'A fault plane needs both strike and dip.',
      'Add what is missing.',
    );
  }
  const [west = 0, south = 0, east = 1, north = 1] = mesh?.bounds ?? [];
  need(
    west < east && south < north && south > -90 && north < 90,
    'mesh.bounds',
    'These are not the edges of an area.',
    'Give [west, south, east, north] in degrees.',
  );
}

function checkEvents({ earthquake, damage, plan }: StudySettings, need: Need): void {
  need(
    earthquake.events ?? earthquake.shown === undefined,
    'earthquake.shown',
    'There is no set of earthquakes.',
    'Remove it, or add earthquake.events.',
  );
  if (!earthquake.events) return;
  need(
    !damage?.observed,
    'damage.observed',
    'Counted damage belongs to one earthquake, and the study has a set.',
    'Remove it, or give that earthquake in place of events.',
  );
  need(!plan?.yearly_probability, 'plan.yearly_probability', 'The earthquakes have rates of their own.', 'Remove it.');
}

function checkGround({ ground = {}, liquefaction }: StudySettings, need: Need): void {
  const given = (['vs30', 'amplification', 'factors'] as const).filter((key) => ground[key]);
  need(given.length < 2, 'ground', `It has both ${given.join(' and ')}.`, 'Keep one.');
  need(!ground.factors || ground.classes, 'ground.factors', 'There are no classes for them.', 'Add ground.classes.');
  for (const [name, factors] of Object.entries(ground.factors ?? {})) {
    const points =
      typeof factors === 'number'
        ? [[1, 1]]
        : Object.entries(factors)
            .map(([pgv, factor]) => [Number(pgv), factor])
            .sort((a, b) => a[0] - b[0]);
    const rises =
      points.length > 0 &&
      points.every(([pgv, factor], i) => pgv > 0 && (i === 0 || pgv * factor >= points[i - 1][0] * points[i - 1][1]));
    need(
      rises,
      'ground.factors',
      `For ${quote(name)}, the surface must shake more as the bedrock does.`,
      'Give factors by PGV in cm/s, such as { 10: 2.4, 60: 1.6 }.',
    );
  }
  if (!liquefaction) return;
  const { method, susceptibility, thresholds_gal } = liquefaction;
  const needs = {
    threshold: [
      thresholds_gal && (susceptibility ?? ground.classes),
      'liquefaction.thresholds_gal and liquefaction.susceptibility',
    ],
    hazus: [susceptibility, 'liquefaction.susceptibility'],
    borings: [ground.borings, method ? 'ground.borings' : 'liquefaction.susceptibility or ground.borings'],
  } as const;
  const [has, keys] = needs[method ?? (thresholds_gal ? 'threshold' : susceptibility ? 'hazus' : 'borings')];
  need(has, 'liquefaction', 'It lacks the data for its method.', `Add ${keys}.`);
}

function checkBuildings({ buildings, building_counts, zones, damage, casualties }: StudySettings, need: Need): void {
  need(
    !(buildings && building_counts),
    'building_counts',
    'There are footprints too.',
    'Keep buildings or building_counts.',
  );
  need(!building_counts || zones, 'building_counts', 'There are no zones for them.', 'Add zones.');
  need(!damage?.observed || zones, 'damage.observed', 'There are no zones for them.', 'Add zones.');
  need(
    !(damage ?? casualties) || buildings || building_counts,
    damage ? 'damage' : 'casualties',
    'There are no buildings.',
    'Add buildings, or remove this.',
  );
  need(
    damage?.curves || ![damage?.model, ...(damage?.compare ?? [])].includes(OWN_CURVES),
    'damage',
    'There are no curves of your own.',
    'Add damage.curves.',
  );
  for (const structure of STRUCTURES) {
    const isOrdered = (damage?.curves?.[structure] ?? []).every(
      ({ collapse, half_or_worse }) => half_or_worse.median <= collapse.median,
    );
    need(
      isOrdered,
      `damage.curves.${structure}`,
      'The median of half_or_worse is above that of collapse.',
      'They may be swapped.',
    );
  }
}

function checkStreets({ streets }: StudySettings, need: Need): void {
  if (!streets?.passing_width_m) return;
  const modes = Object.keys(streets.passing_width_m);
  const key = 'streets.passing_width_m';
  need(
    modes.length > 0 && modes.length <= MOST_MODES,
    key,
    `It has ${modes.length} ways of travelling.`,
    `Give 1 to ${MOST_MODES}.`,
  );
  for (const mode of modes) {
    const isName = /^\p{L}[\p{L}\p{N}_-]{0,39}$/u.test(mode) && !/_se$|^shortest_/.test(mode);
    const isOwn = modes.filter((other) => other.toLowerCase() === mode.toLowerCase()).length === 1;
    need(
      isName && isOwn,
      key,
      `${quote(mode)} cannot be part of a column's name.`,
      'Use letters, digits and _, and keep the names distinct.',
    );
  }
}

function checkHighways({ highways }: StudySettings, need: Need): void {
  const { bases, sites, trips, traffic, curves = {} } = highways ?? {};
  need(bases || !sites, 'highways.sites', 'There are no bases to reach them from.', 'Add highways.bases.');
  need(trips || !traffic, 'highways.traffic', 'There are no trips.', 'Add highways.trips, or remove this.');
  for (const [name, { medians }] of Object.entries(curves))
    need(
      medians.every((median, i) => !(median < medians[i - 1])),
      'highways.curves',
      `The medians of ${quote(name)} fall.`,
      'Give them from slight to complete damage.',
    );
}

function checkWater({ water, ground }: StudySettings, need: Need): void {
  if (!water) return;
  const { model, rates, ground_factors, place, network } = water;
  need(rates || model !== OWN_RATES, 'water.model', 'There are no rates of your own.', 'Add water.rates.');
  need(
    !rates || (model ?? OWN_RATES) === OWN_RATES,
    'water.rates',
    `The model is ${model}, which does not use them.`,
    'Remove one of the two.',
  );
  need(
    !ground_factors || ground?.classes,
    'water.ground_factors',
    'There are no classes for them.',
    'Add ground.classes.',
  );
  need(
    !place || typeof network === 'string' || !network.crs,
    'water.place',
    'The network has a crs, which places it already.',
    'Keep one.',
  );
  for (const key of ['per_km', 'diameter_mm'] as const)
    need(
      Object.keys(rates?.[key] ?? {}).every((name) => Number(name) >= 0),
      `water.rates.${key}`,
      'Its keys must be numbers.',
      'Write it as { 40: 0.2, 100: 1 }.',
    );
}

function checkUtilities({ gas, outage }: StudySettings, need: Need): void {
  need(!gas || gas.blocks || gas.regulators, 'gas', 'It has neither blocks nor regulators.', 'Add one or both.');
  need(
    typeof outage !== 'object' || outage.reference_exposure || !outage.exposure,
    'outage.exposure',
    'There is nothing to compare it with.',
    'Add outage.reference_exposure.',
  );
}

function checkPlan({ plan, water, streets, highways, buildings, building_counts }: StudySettings, need: Need): void {
  if (!plan) return;
  const { pipes, bridges } = plan;
  need(
    pipes ?? plan.streets ?? bridges,
    'plan',
    'It names no network.',
    'Add pipes, streets or bridges, each with a budget.',
  );
  need(water || !pipes, 'plan.pipes', 'There are no pipes.', 'Add water.network.');
  need(highways || !bridges, 'plan.bridges', 'There are no bridges.', 'Add highways.network.');
  need(
    !plan.streets || (streets && (buildings ?? building_counts)),
    'plan.streets',
    'It needs streets and buildings.',
    'Add what is missing.',
  );
  need(
    highways?.sites || bridges?.goal !== 'access',
    'plan.bridges.goal',
    'There are no sites to reach.',
    'Add highways.sites, or use loss.',
  );
  const sizes = typeof pipes?.cost_per_m === 'object' ? Object.keys(pipes.cost_per_m) : ['1'];
  need(
    sizes.length > 0 && sizes.every((mm) => Number(mm) > 0),
    'plan.pipes.cost_per_m',
    'Its keys must be diameters in mm.',
    'Write it as { 100: 500, 300: 900 }.',
  );
}

function checkPlaces(study: StudySettings, need: Need): void {
  for (const key of PLACE_KEYS) {
    const list = valueAt(study, key.split('.'));
    const isPlaced = (entry: Record<string, unknown>): boolean =>
      typeof entry !== 'object' || entry.node !== undefined || (entry.lon !== undefined && entry.lat !== undefined);
    need(
      !Array.isArray(list) || list.every(isPlaced),
      key,
      'An entry does not say where it is.',
      'Give each lon and lat, or node.',
    );
  }
}
