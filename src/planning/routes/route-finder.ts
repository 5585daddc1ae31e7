import createGraph from 'ngraph.graph';
import { aStar } from 'ngraph.path';
import { norm } from '../../geo/lines.js';
import type { Network } from '../../network/network.js';
import { type Arcs, arcsOf } from '../../network/topology.js';

/** Finds the links of the cheapest route between two nodes, in order. A link of infinite cost is not used. */
export interface RouteFinder {
  arcs: Arcs;
  find(from: number, to: number, cost: ArrayLike<number>): number[] | undefined;
}

export function routeFinder(
  network: Network,
  usable: Uint8Array,
  direction: 'forward' | 'any' = 'forward',
): RouteFinder {
  const arcs = arcsOf(network, { usable, direction });
  const graph = createGraph<undefined, number[]>();
  for (let node = 0; node < arcs.nodeCount; node++) {
    graph.addNode(node);
    for (let arc = arcs.start[node]; arc < arcs.start[node + 1]; arc++)
      (graph.getLink(node, arcs.node[arc]) ?? graph.addLink(node, arcs.node[arc], [])).data.push(arcs.link[arc]);
  }
  const { nodeXy } = network;
  const apartM = (a: number, b: number): number =>
    norm(nodeXy[2 * a] - nodeXy[2 * b], nodeXy[2 * a + 1] - nodeXy[2 * b + 1]);
  const spanM = Float64Array.from(network.from, (from, link) => apartM(from, network.to[link]));
  return {
    arcs,
    find(from, to, cost) {
      const cheapest = (links: number[]): number =>
        links.reduce((best, link) => (cost[link] < cost[best] ? link : best));
      // No route can cost less than this for each metre that it gains.
      const leastPerM = spanM.reduce(
        (least, metres, link) => (usable[link] && metres > 0 ? Math.min(least, cost[link] / metres) : least),
        Number.MAX_VALUE / 1e9,
      );
      const nodes = aStar(graph, {
        oriented: true,
        distance: (_, __, { data }) => cost[cheapest(data)],
        blocked: (_, __, { data }) => cost[cheapest(data)] === Infinity,
        heuristic: (a, b) => leastPerM * apartM(a.id as number, b.id as number),
      })
        .find(from, to)
        .reverse();
      // Where blocked links cut the goal off, the library gives the part of a route that lies beyond them.
      return nodes[0]?.id !== from
        ? undefined
        : nodes.slice(1).map(({ id }, i) => cheapest(graph.getLink(nodes[i].id, id)?.data ?? []));
    },
  };
}
