import { GrowingColumn, sharedColumn, sharedCopy } from '../math/columns.js';
import { searchOrder, type Arcs } from '../network/topology.js';

/**
 * A graph renumbered for the kernel. Nodes are in search order from the sources, so one forward sweep does most of
 * the work, and links are in order of first use. What no source reaches even when nothing fails is left out.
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
  const nodes = sharedCopy(Uint32Array, searchOrder(graph, distinctSources));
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
