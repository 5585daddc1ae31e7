import type { AssetStates } from '../hazard/asset-states.js';
import { type Curves, type Fields, fieldSampler, lookUp } from '../hazard/fields.js';
import { groupBy } from '../math/columns.js';
import type { RoadRecoveries } from '../models/highways/road-models.js';
import { EXTENSIVE, stillOut } from '../models/lifelines/damage-states.js';
import type { Topology } from '../network/topology.js';
import { type Cause, causesByLink, constantCurves, gatherCurves } from '../planning/closures.js';
import { drawKeys } from '../simulation/draws.js';
import { trialOf } from '../simulation/one-trial.js';
import type { RoadDebris } from './road-debris.js';
import type { Roads } from './roads.js';
import type { Structure } from './structures.js';

/** Crews clear debris. The rest reopen in their own time, and what was reported closed for another reason stays so. */
export type CauseKind = 'debris' | 'bridge' | 'tunnel' | 'road' | 'beneath' | 'reported';

/** What is known of a link or a structure, in place of the estimate. */
export type Known = { state: 'open' | 'closed' } | { state: 'debris'; hours: number };

/** The roads under one earthquake. Plain data, for sending to threads. Columns are by cause unless they say otherwise. */
export interface RoadClosures {
  fields: Fields;
  seed: number;
  topology: Topology;
  /** By link. */
  usable: Uint8Array;
  minutes: Float64Array;
  causesOf: number[][];
  kinds: CauseKind[];
  /** The structure of each, or -1. */
  structure: number[];
  links: (readonly number[])[];
  isReported: boolean[];
  keys: Uint32Array;
  /** That it closes its links; that it is complete damage; and the hours to clear it. */
  closes: Curves;
  falls: Curves;
  hours: Curves;
  recoveries: RoadRecoveries;
}

export interface RoadDamage {
  structures: AssetStates;
  pavement?: AssetStates;
  debris?: RoadDebris;
  /** By link, and by structure. */
  known?: { links: ReadonlyMap<number, Known>; structures: ReadonlyMap<number, Known> };
}

type RoadCause = Cause & { kind: CauseKind; structure?: number; falls?: Curves; hours?: Curves };
/** A cause less likely than this at the strongest shaking is left out. */
const NEGLIGIBLE = 1e-7;

export function roadClosures(
  { roads, usable, structures }: { roads: Roads; usable: Uint8Array; structures: readonly Structure[] },
  { structures: states, pavement, debris, known }: RoadDamage,
  rest: Pick<RoadClosures, 'fields' | 'seed' | 'recoveries'>,
  keepsUnlikely = false,
): RoadClosures {
  const { fields } = rest;
  const { nodeCount, linkCount, from, to, oneway, linkIds } = roads.network;
  const always = { curves: constantCurves(fields, 1), thing: 0 };
  const [closing, falling] = states.exceeded.slice(EXTENSIVE);
  const estimated = structures.flatMap(({ id, kind, carries, over }, thing): RoadCause[] => {
    // The links of one that is reported closed have reports of their own.
    if (known?.structures.has(thing)) return [];
    const shared = { draw: `${kind} ${id}`, thing, structure: thing };
    return [
      { ...shared, kind, links: carries, curves: closing, falls: falling },
      { ...shared, kind: 'beneath', links: over, curves: falling },
    ];
  });
  const pieces = groupBy(roads.road.keys(), (link) => roads.road[link]);
  for (const [thing, links] of pieces) {
    if (pavement)
      estimated.push({
        kind: 'road',
        draw: `ground ${linkIds[thing]}`,
        links,
        curves: pavement.exceeded[EXTENSIVE],
        thing,
      });
    if (debris)
      estimated.push({
        kind: 'debris',
        draw: `debris ${linkIds[thing]}`,
        links,
        curves: debris.pClosed,
        hours: debris.hours,
        thing,
      });
  }
  const reported = [...(known?.links ?? [])].flatMap(([link, said]): RoadCause[] => {
    const shared = { ...always, draw: `report ${linkIds[link]}`, links: pieces.get(link) ?? [] };
    return said.state === 'open'
      ? []
      : [
          said.state === 'debris'
            ? { ...shared, kind: 'debris', hours: constantCurves(fields, said.hours) }
            : { ...shared, kind: 'reported' },
        ];
  });
  const causes = [
    ...estimated.map((cause) =>
      known ? { ...cause, links: cause.links.filter((link) => !known.links.has(roads.road[link])) } : cause,
    ),
    ...reported,
  ].filter(
    ({ links, curves, thing }) =>
      links.some((link) => usable[link]) &&
      (keepsUnlikely || curves.values[curves.values.length - curves.cell.length + thing] > NEGLIGIBLE),
  );
  const [falls, hours] = (['falls', 'hours'] as const).map((name) =>
    gatherCurves(
      fields,
      causes.map((cause) => cause[name] && { curves: cause[name], thing: cause.thing }),
    ),
  );
  return {
    ...{ ...rest, usable, falls, hours, minutes: roads.minutes },
    topology: { nodeCount, linkCount, from, to, oneway },
    causesOf: causesByLink(linkCount, causes),
    isReported: causes.map(({ curves }) => curves === always.curves),
    kinds: causes.map(({ kind }) => kind),
    structure: causes.map(({ structure = -1 }) => structure),
    links: causes.map(({ links }) => links),
    keys: drawKeys(
      'highway',
      causes.map(({ draw }) => draw),
    ),
    closes: gatherCurves(fields, causes),
  };
}

/** One field of shaking. */
export interface FieldClosures {
  /** Each cause's probability of holding on a day. Debris counts on day 0 only, since the crews decide the rest. */
  chancesOn(day: number): Float64Array;
  hours: Float64Array;
}

export function closuresByField(closures: RoadClosures): (field: number) => FieldClosures {
  const { kinds, recoveries } = closures;
  const sample = fieldSampler(closures.fields, closures.seed);
  const shareOut = (kind: CauseKind, state: number, day: number): number => {
    if (kind === 'debris' || kind === 'beneath' || kind === 'reported')
      return Number(kind === 'reported' || day === 0 || (kind === 'beneath' && day < recoveries.beneath_days));
    return stillOut(day, state, recoveries[kind]);
  };
  const present = [...new Set(kinds)];
  return (field) => {
    const places = sample(field);
    const [closes, falls, hours] = [closures.closes, closures.falls, closures.hours].map((curves) =>
      lookUp(curves, places, new Float64Array(kinds.length)),
    );
    return {
      hours,
      chancesOn(day) {
        const [extensive, complete] = [EXTENSIVE, EXTENSIVE + 1].map(
          (state) => new Map(present.map((kind) => [kind, shareOut(kind, state, day)])),
        );
        return day === 0
          ? closes
          : closes.map(
              (p, cause) =>
                (p - falls[cause]) * (extensive.get(kinds[cause]) ?? 0) +
                falls[cause] * (complete.get(kinds[cause]) ?? 0),
            );
      },
    };
  };
}

/** The causes that hold in one trial, as the kernel has them. */
export function holdingCauses(
  { keys, seed }: RoadClosures,
  chances: Float64Array,
  field: number,
  lane: number,
): number[] {
  const trial = trialOf(keys, seed, field, lane);
  return [...chances.keys()].filter((cause) => trial.fails(cause, chances[cause]));
}

/** The minutes that each link takes; Infinity where it is closed, or was never usable. */
export function minutesWith(
  { minutes, links }: RoadClosures,
  usable: Uint8Array,
  holding: readonly number[],
): Float64Array {
  const costs = minutes.map((own, link) => (usable[link] ? own : Infinity));
  for (const cause of holding) for (const link of links[cause]) costs[link] = Infinity;
  return costs;
}

/** By link, over all ways that the shaking may turn out: that a cause of these kinds closes it on day 0. */
export function closedChances(
  { fields, closes, causesOf, kinds }: RoadClosures,
  isCounted: (kind: CauseKind) => boolean,
): Float64Array {
  return Float64Array.from(causesOf, (all) => {
    const causes = all.filter((cause) => isCounted(kinds[cause]));
    return causes.length === 0
      ? 0
      : fields.weights.reduce(
          (p, weight, level) =>
            p +
            weight * (1 - causes.reduce((open, cause) => open * (1 - closes.values[level * kinds.length + cause]), 1)),
          0,
        );
  });
}
