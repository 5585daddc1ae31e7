import { type Curves, type Fields, fieldSampler, lookUp } from '../../hazard/fields.js';
import { pickNumbers, sharedColumn, sharedCopy } from '../../math/columns.js';
import { type Arcs, arcsOf } from '../../network/topology.js';
import { openLanes } from '../../simulation/lanes.js';
import { planReach, type ReachPlan } from '../../simulation/reach-plan.js';
import { type AssetGraph, byLinkOf, linkKeys } from '../closures.js';
import { type Support, supportGate } from '../lifelines.js';

/**
 * A network whose units, such as pipes or bridges, can be improved. A unit has `kinds` measures, any of which may be
 * taken, and step `unit * kinds + kind` takes one. Nodes and links are those of `plan`. Plain data.
 */
export interface Retrofits {
  plan: ReachPlan;
  arcs: Arcs;
  /** By link of the graph as given. */
  asset: Int32Array;
  /** By node. */
  weight: Float64Array;
  /** By link; -1 if it cannot be improved. */
  unit: Int32Array;
  unitCount: number;
  kinds: number;
  /** The arcs of unit u are from `unitStart[u]` up to `unitStart[u + 1]`, each as its tail, head and link. */
  unitStart: Uint32Array;
  unitArcs: Uint32Array;
}

/** What one earthquake does to such a network. Plain data. */
export interface Exposure {
  fields: Fields;
  seed: number;
  /** The chance that each asset fails, for each set of measures as a number: 0 for none, 1 for the first, 3 for two. */
  chances: Curves[];
  supports?: Support[];
}

/** `weight` is by node of the graph, and `keys` and `unitOf` are by asset. */
export function retrofitsOf(
  graph: AssetGraph,
  about: {
    roots: Iterable<number>;
    keys: Uint32Array;
    weight: ArrayLike<number>;
    unitOf: ArrayLike<number>;
    unitCount: number;
    kinds?: number;
    arcs?: Arcs;
  },
): Retrofits {
  const { unitCount, kinds = 1 } = about;
  const plan = planReach(about.arcs ?? arcsOf(graph), about.roots, linkKeys(graph, about.keys));
  const [node, link] = [0, 1].map((part) =>
    sharedColumn(Uint32Array, plan.arcs.length / 2).map((_, arc) => plan.arcs[2 * arc + part]),
  );
  const unit = Int32Array.from(plan.links, (own) => about.unitOf[graph.asset[own]] ?? -1);
  const unitStart = sharedColumn(Uint32Array, unitCount + 1);
  for (const own of link) if (unit[own] >= 0) unitStart[unit[own] + 1]++;
  for (let own = 0; own < unitCount; own++) unitStart[own + 1] += unitStart[own];
  const [unitArcs, next] = [sharedColumn(Uint32Array, 3 * unitStart[unitCount]), unitStart.slice()];
  for (let tail = 0; tail < plan.nodes.length; tail++)
    for (let arc = plan.start[tail]; arc < plan.start[tail + 1]; arc++)
      if (unit[link[arc]] >= 0) unitArcs.set([tail, node[arc], link[arc]], 3 * next[unit[link[arc]]]++);
  return {
    ...{ plan, unit, unitCount, kinds, unitStart, unitArcs, asset: graph.asset },
    arcs: { nodeCount: plan.nodes.length, linkCount: plan.links.length, start: plan.start, node, link },
    weight: sharedCopy(Float64Array, pickNumbers(about.weight, plan.nodes)),
  };
}

/** The 128 trials of one field, as four words for each node or link. */
export interface DrawnField {
  reach: Int32Array;
  /** The links that are open, for each set of measures. The draws are the same for all. */
  open: Int32Array[];
}

export function fieldDrawer(
  { plan, asset }: Retrofits,
  { fields, seed, chances, supports = [] }: Exposure,
): (field: number) => DrawnField {
  const [lanes, sample] = [openLanes(plan), fieldSampler(fields, seed)];
  const gate = supportGate(supports, plan, asset, seed);
  const [ofAssets, ofLinks] = [new Float64Array(chances[0].cell.length), new Float64Array(asset.length)];
  return (field) => {
    const places = sample(field);
    const open = chances.toReversed().map((curves) => {
      lanes.setChances(byLinkOf({ asset }, lookUp(curves, places, ofAssets), ofLinks));
      lanes.draw(seed, field);
      gate(lanes, field, places);
      return new Int32Array(lanes.open);
    });
    lanes.spread();
    return { open: open.reverse(), reach: new Int32Array(lanes.reach) };
  };
}
