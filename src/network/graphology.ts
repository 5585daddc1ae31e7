import Graph from 'graphology';
import type { AbstractGraph, Attributes } from 'graphology-types';
import { inputError } from '../problems/input-error.js';
import { quote } from '../problems/wording.js';
import type { ListedLink } from './link-list.js';
import type { NamedTopology } from './topology.js';

/** Keys that graphology makes up differ from run to run, so they cannot name a link's draws. */
const GENERATED_KEY = /^geid_\d+_\d+$/;

/** The edges of a graph. A directed edge is one-way. */
export function linksOfGraph(graph: AbstractGraph, attribute: string): ListedLink[] {
  return graph.mapEdges((key, attributes, from, to, _source, _target, undirected) => {
    const pFail: unknown = attributes[attribute];
    if (typeof pFail !== 'number' || !(pFail >= 0 && pFail <= 1)) {
      const found =
        pFail === undefined ? 'is missing' : `is ${typeof pFail === 'number' ? pFail : `of type ${typeof pFail}`}`;
      throw inputError(
        `edge from ${quote(from)} to ${quote(to)}`,
        `Its ${attribute} ${found}.`,
        'Give it a number from 0 to 1.',
      );
    }
    return { id: GENERATED_KEY.test(key) ? undefined : key, from, to, oneway: !undirected, pFail };
  });
}

/** A mixed multigraph with loops, keyed by id. One-way links are directed edges. */
export function graphOfTopology(
  topology: NamedTopology,
  nodeAttributes: (node: number) => Attributes,
  linkAttributes: (link: number) => Attributes,
): Graph {
  const { nodeIds, from, to, oneway } = topology;
  const graph = new Graph({ type: 'mixed', multi: true, allowSelfLoops: true });
  nodeIds.forEach((id, node) => graph.addNode(id, nodeAttributes(node)));
  topology.linkIds.forEach((id, link) => {
    const add = oneway[link] ? 'addDirectedEdgeWithKey' : 'addUndirectedEdgeWithKey';
    graph[add](id, nodeIds[from[link]], nodeIds[to[link]], linkAttributes(link));
  });
  return graph;
}
