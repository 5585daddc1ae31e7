import { compareIds, groupBy } from '../math/columns.js';
import type { NamedTopology } from './topology.js';

/** A link of a graph that has no geometry. */
export interface ListedLink {
  id?: string;
  from: string;
  to: string;
  oneway: boolean;
  pFail: number;
}

/**
 * The graph of a list of links, with nodes in order of id. A link with no id is named after its ends and, among
 * parallel ones, its rank by failure probability, so that its draws do not depend on the order of the list.
 */
export function topologyOfLinks(links: readonly ListedLink[], otherNodes: Iterable<string> = []): NamedTopology {
  const nodeIds = [...new Set([...otherNodes, ...links.flatMap(({ from, to }) => [from, to])])].sort(compareIds);
  const numbers = new Map(nodeIds.map((id, node) => [id, node]));
  const linkIds = links.map(({ id }) => id ?? '');
  const endsOf = ({ from, to, oneway }: ListedLink): string =>
    JSON.stringify(oneway || from < to ? [from, to, oneway] : [to, from, oneway]);
  const unnamed = [...links.keys()].filter((link) => links[link].id === undefined);
  for (const [ends, parallel] of groupBy(unnamed, (link) => endsOf(links[link]))) {
    parallel.sort((a, b) => links[a].pFail - links[b].pFail).forEach((link, rank) => (linkIds[link] = ends + rank));
  }
  return {
    nodeCount: nodeIds.length,
    linkCount: links.length,
    from: Uint32Array.from(links, ({ from }) => numbers.get(from) ?? 0),
    to: Uint32Array.from(links, ({ to }) => numbers.get(to) ?? 0),
    oneway: Uint8Array.from(links, ({ oneway }) => Number(oneway)),
    nodeIds,
    linkIds,
  };
}
