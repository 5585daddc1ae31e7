import { GrowingColumn, sharedColumn, sharedCopy } from '../math/columns.js';
import { DisjointSets } from '../math/disjoint-sets.js';
import { searchOrder, type Arcs } from '../network/topology.js';

/**
 * A graph renumbered for the kernel. Nodes are block by block in search order from the sources, so one forward sweep does
 * most of the work, and links are in order of first use. What no source reaches even when nothing fails is left out.
 */
export interface ReachPlan {
  /** Of the graph as given. */
  nodeCount: number;
  /** The first nodes of the plan are the sources. */
  sourceCount: number;
  /** For each node and link of the plan, its number in the graph as given. */
  nodes: Uint32Array;
  links: Uint32Array;
  start: Uint32Array;
  /** Pairs of node and link. */
  arcs: Uint32Array;
  keys: Uint32Array;
}

export function planReach(graph: Arcs, sources: Iterable<number>, keys: Uint32Array): ReachPlan {
  const distinctSources = new Set(sources);
  const nodes = sharedCopy(Uint32Array, byBlock(graph, searchOrder(graph, distinctSources), distinctSources.size));
  const placeOfNode = new Uint32Array(graph.nodeCount);
  nodes.forEach((node, place) => (placeOfNode[node] = place));
  const placeOfLink = new Int32Array(graph.linkCount).fill(-1);
  const links = new GrowingColumn(Uint32Array);
  const arcs = new GrowingColumn(Uint32Array);
  const planKeys = new GrowingColumn(Uint32Array);
  const start = sharedColumn(Uint32Array, nodes.length + 1);
  nodes.forEach((node, place) => {
    for (let arc = graph.start[node]; arc < graph.start[node + 1]; arc++) {
      const beyond = placeOfNode[graph.node[arc]];
      if (beyond < distinctSources.size) continue;
      const link = graph.link[arc];
      if (placeOfLink[link] < 0) {
        placeOfLink[link] = links.length;
        links.push(link);
        planKeys.push(keys[2 * link]);
        planKeys.push(keys[2 * link + 1]);
      }
      arcs.push(beyond);
      arcs.push(placeOfLink[link]);
    }
    start[place + 1] = arcs.length / 2;
  });
  return {
    nodeCount: graph.nodeCount,
    sourceCount: distinctSources.size,
    nodes,
    links: links.finish(),
    start,
    arcs: arcs.finish(),
    keys: planKeys.finish(),
  };
}

/** Sources cut a graph into blocks that do not affect one another. Each block's nodes are put together, to fit in the cache. */
function byBlock(graph: Arcs, order: ArrayLike<number>, sourceCount: number): Uint32Array {
  const place = new Uint32Array(graph.nodeCount);
  for (let i = 0; i < order.length; i++) place[order[i]] = i;
  const blocks = new DisjointSets(order.length);
  for (let i = sourceCount; i < order.length; i++)
    for (let arc = graph.start[order[i]]; arc < graph.start[order[i] + 1]; arc++)
      if (place[graph.node[arc]] >= sourceCount) blocks.join(i, place[graph.node[arc]]);
  const start = new Uint32Array(order.length + 1);
  for (let i = 0; i < order.length; i++) start[blocks.find(i) + 1]++;
  for (let i = 0; i < order.length; i++) start[i + 1] += start[i];
  const sorted = new Uint32Array(order.length);
  for (let i = 0; i < order.length; i++) sorted[start[blocks.find(i)]++] = order[i];
  return sorted;
}
