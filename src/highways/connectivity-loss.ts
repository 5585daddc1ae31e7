// The four measures of OpenQuake's infrastructure module, after Poljanšek et al. 2012.
import { mean } from '../math/statistics.js';
import { routeTree } from '../network/route-tree.js';
import type { Arcs } from '../network/topology.js';

/** Each is 0 for an intact network, and 1 when nothing is left. */
export interface ConnectivityLoss {
  /** Of the places that any source reaches. */
  complete: number;
  /** Of the sources that reach each place. */
  partial: number;
  /** The same, weighted by how near they are. */
  weighted: number;
  /** Of the nearness of all nodes to one another. */
  efficiency: number;
}

export interface Ends {
  sources: readonly number[];
  demands: readonly number[];
  /** The nodes whose efficiency counts. */
  origins: readonly number[];
}

/** Gives the loss under any costs of the links. A place is no source for itself. */
export function connectivityLoss(
  arcs: Arcs,
  { sources, demands, origins }: Ends,
  intactCost: ArrayLike<number>,
): (cost: ArrayLike<number>) => ConnectivityLoss {
  const measure = (cost: ArrayLike<number>): { counts: number[]; nearness: number[]; efficiency: number } => {
    const trees = sources.map((source) => routeTree(arcs, [source], cost).cost);
    const distances = demands.map((node) =>
      trees
        .filter((_, i) => sources[i] !== node)
        .map((tree) => tree[node])
        .filter(Number.isFinite),
    );
    const inverse = (sum: number, distance: number): number => sum + (distance > 0 ? 1 / distance : 0);
    return {
      counts: distances.map(({ length }) => length),
      nearness: distances.map((own) => own.length * own.reduce(inverse, 0)),
      efficiency: origins.reduce((sum, node) => routeTree(arcs, [node], cost).cost.reduce(inverse, sum), 0),
    };
  };
  const intact = measure(intactCost);
  const lost = (now: number[], before: number[]): number =>
    mean(now.flatMap((own, i) => (before[i] > 0 ? 1 - own / before[i] : []))) || 0;
  return (cost) => {
    const { counts, nearness, efficiency } = measure(cost);
    return {
      complete: lost(counts.map(Math.sign), intact.counts.map(Math.sign)),
      partial: lost(counts, intact.counts),
      weighted: lost(nearness, intact.nearness),
      efficiency: 1 - efficiency / intact.efficiency || 0,
    };
  };
}
