import { type Column, numberColumn, probabilityColumn, type Table, textColumn } from '../../formats/table.js';
import { ACCESS_DAYS, assessAccess } from '../../highways/access.js';
import { type ClearanceInput, type RoadState, roadState, yardFor } from '../../highways/clearance/road-states.js';
import {
  DEFAULT_STATES,
  LOSS_MEASURES,
  type SampledRoads,
  sampleRoads,
} from '../../highways/clearance/sampled-roads.js';
import type { AccessSummary } from '../../highways/highway-summary.js';
import { clearanceTable, openingTable, siteTables } from '../../highways/highway-tables.js';
import type { Highways } from '../../highways/highways.js';
import { closuresByField, type RoadClosures } from '../../highways/road-closures.js';
import { sum } from '../../math/statistics.js';
import { debrisClearing, ROAD_CLASSES } from '../../models/highways/road-models.js';
import { routeTree } from '../../network/route-tree.js';
import { arcsOf } from '../../network/topology.js';
import { noteDefault } from '../../problems/findings.js';
import { inputError } from '../../problems/input-error.js';
import { listed } from '../../problems/wording.js';
import { LANES } from '../../simulation/draws.js';
import { estimateOfTrials, scaledEstimate } from '../../simulation/tallies.js';
import type { Run } from './run-context.js';

const DEFAULT_CREWS = 10;

export type AccessInput = ClearanceInput & { minutesBefore: number[] };

export function accessInput(
  { town: { study, models }, findings }: Run,
  { roads, usable, bases, sites }: Highways,
  closures: RoadClosures,
): AccessInput {
  const stated = study.settings.highways?.crews;
  const hasDebris = closures.kinds.includes('debris');
  noteDefault(findings, {
    layer: 'highways',
    attribute: 'crews',
    count: Number(hasDebris && !stated),
    total: 1,
    filled_with: String(DEFAULT_CREWS),
  });
  const { cost } = routeTree(
    arcsOf(roads.network, { usable }),
    bases.map(({ node }) => node),
    roads.minutes,
  );
  const minutesBefore = sites.map(({ node }) => cost[node] ?? Infinity);
  const unreached = sites.filter(({ node }, site) => node >= 0 && minutesBefore[site] === Infinity);
  const cure = 'Look for missing or one-way roads on the map of input repairs.';
  const weights = sites.map(({ weight }, site) => (minutesBefore[site] < Infinity ? weight : 0));
  if (sites.length > 0 && !(sum(weights) > 0))
    throw inputError('highways.sites', 'No base reaches any site that has a weight, even before the earthquake.', cure);
  if (unreached.length > 0)
    findings.warnings.push({
      place: unreached[0].place,
      cause: `No base reaches ${listed(
        unreached.map(({ id }) => id),
        20,
      )} even before the earthquake. The totals leave ${unreached.length > 1 ? 'them' : 'it'} out.`,
      cure,
    });
  return {
    ...{ ...closures, weights, minutesBefore },
    bases: bases.map(({ node }) => node),
    sites: sites.map(({ node }) => node),
    crews: stated ?? DEFAULT_CREWS,
    speedShare: hasDebris ? models.use(debrisClearing).travel_share_of_speed : 1,
    importance: roads.priority.map((priority, link) => priority || 4 + ROAD_CLASSES.indexOf(roads.class[link])),
  };
}

/** The crews' sheets are for the closures that were reported or, with none, for the trial in which sites wait a middling time. */
function sheetState(input: AccessInput, { waiting, sample }: SampledRoads): RoadState {
  if (input.isReported.includes(true)) {
    const closures = {
      hours: closuresByField(input)(0).hours,
      chancesOn: () => Float64Array.from(input.isReported, Number),
    };
    return roadState(input, yardFor(input), closures, { field: 0, lane: 0, isThorough: true });
  }
  const trial = [...waiting.keys()].sort((a, b) => waiting[a] - waiting[b] || a - b)[waiting.length >> 1];
  const [field, lane] = [Math.floor(trial / sample.lanes), trial % sample.lanes];
  return roadState(input, yardFor(input), closuresByField(input)(field), { field, lane, isThorough: true });
}

function clearingColumns(
  { causesOf, kinds }: AccessInput,
  { pCleared, startH }: SampledRoads,
  sheet: RoadState,
): Column[] {
  const debris = causesOf.map((causes) => causes.find((cause) => kinds[cause] === 'debris') ?? -1);
  // A road ranks high if it is needed often and early: a start after one hour counts half as much as one at once.
  const urgency = (cause: number): number => pCleared[cause] / (1 + startH[cause]);
  const ranks = new Map(
    [...pCleared.keys()]
      .filter((cause) => pCleared[cause] > 0)
      .sort((a, b) => urgency(b) - urgency(a) || a - b)
      .map((cause, i) => [cause, i + 1]),
  );
  const holding = new Set(sheet.holding);
  return [
    probabilityColumn(
      'p_needs_clearing',
      debris.map((cause) => pCleared[cause] ?? 0),
    ),
    numberColumn(
      'clearing_start_h',
      debris.map((cause) => startH[cause] ?? NaN),
      2,
    ),
    numberColumn(
      'clearing_rank',
      debris.map((cause) => ranks.get(cause) ?? NaN),
      0,
    ),
    textColumn(
      'closed_in_sheet',
      causesOf.map(
        (causes) =>
          kinds[
            causes
              .filter((cause) => holding.has(cause))
              .sort((a, b) => Number(kinds[a] === 'debris') - Number(kinds[b] === 'debris'))[0]
          ] ?? null,
      ),
    ),
  ];
}

export async function analyseAccess(
  run: Run,
  highways: Highways,
  input: AccessInput,
): Promise<{ summary: AccessSummary; tables: Table[]; columns: Column[]; sharesCutOff: Float64Array }> {
  const { weights, minutesBefore, crews } = input;
  const access = await assessAccess(input, run.trials('Access'));
  const sampled = await sampleRoads(
    input,
    run.isBrief ? 1 : (run.town.study.settings.highways?.states ?? DEFAULT_STATES),
    run.trials('Clearance'),
  );
  const varies = input.fields.grid !== undefined;
  const ofTrials = (byTrial: Float64Array): AccessSummary['share_cut_off'] =>
    estimateOfTrials(byTrial, sampled.sample.lanes, varies);
  let earlier = access.byDay[0].p;
  const byDay = access.byDay.map(({ p, se }, i) => {
    const past = i === 0 ? p.map(() => 1) : sampled.pastDebris[i];
    earlier = p.map((own, site) => Math.max(earlier[site], own * past[site]));
    return {
      p: earlier,
      se: se.map((own, site) =>
        Math.hypot(own * past[site], p[site] * Math.sqrt((past[site] * (1 - past[site])) / sampled.waiting.length)),
      ),
    };
  });
  const sheet = input.kinds.includes('debris') && !run.isBrief ? sheetState(input, sampled) : undefined;
  const last = (hours: number[]): number => Math.max(0, ...hours.filter(Number.isFinite));
  const rounded = (value: number): number => Number(value.toPrecision(6));
  const summary = {
    sites: weights.length,
    bases: input.bases.length,
    sites_cut_off_before: minutesBefore.filter((minutes) => minutes === Infinity).length,
    share_cut_off: scaledEstimate(estimateOfTrials(access.byTrial, LANES, varies, access.byField), 1 / sum(weights)),
    share_cut_off_by_day: Object.fromEntries(
      ACCESS_DAYS.map((day, i) => [
        day,
        rounded(sum(weights.map((weight, site) => weight * (1 - byDay[i].p[site]))) / sum(weights)),
      ]),
    ),
    connectivity_loss: Object.fromEntries(
      LOSS_MEASURES.map((name, i) => [name, ofTrials(sampled.losses[i])]),
    ) as AccessSummary['connectivity_loss'],
    clearance: sheet && {
      crews,
      trials: sampled.waiting.length,
      hours: ofTrials(sampled.waiting.map((_, trial) => last(sampled.openH.map((byTrial) => byTrial[trial])))),
      sheet: {
        for: input.isReported.includes(true) ? ('reported' as const) : ('simulated' as const),
        blocked_roads: sheet.causes.length,
        jobs: sheet.schedule?.dispatch.tasks.length ?? 0,
        hours: rounded(last(sheet.schedule?.siteHours ?? [])),
      },
    },
  };
  const whole = sum(weights);
  return {
    summary,
    sharesCutOff: access.byTrial.map((weight) => weight / whole),
    tables: [
      ...siteTables(highways, { byDay, minutesBefore, sampled, sheet }),
      ...(sheet ? [clearanceTable(highways, sheet), openingTable(sampled, weights)] : []),
    ],
    columns: sheet ? clearingColumns(input, sampled, sheet) : [],
  };
}
