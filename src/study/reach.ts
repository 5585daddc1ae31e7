import type { AbstractGraph } from 'graphology-types';
import { readTextFile } from '../formats/files/text.js';
import { readLayer } from '../formats/read-layer.js';
import { probabilityColumn, type Table, textColumn } from '../formats/table.js';
import { directionsOf, LINK_ENDS, ONEWAY } from '../formats/vocabulary.js';
import { linksOfGraph } from '../network/graphology.js';
import { type ListedLink, topologyOfLinks } from '../network/link-list.js';
import type { NamedTopology } from '../network/topology.js';
import type { Findings } from '../problems/findings.js';
import { inputError } from '../problems/input-error.js';
import { closestWord, listed, quote } from '../problems/wording.js';
import { simulateFixedReach, type TrialOptions } from '../simulation/fixed-reach.js';
import type { Shares } from '../simulation/tallies.js';
import { checkOptions } from './options.js';

const LINK_SCHEMA = {
  theme: 'any',
  geometry: [],
  attributes: {
    id: { type: 'text', unique: true },
    from: { type: 'text', names: [...LINK_ENDS.from.names, 'source'], required: true },
    to: { type: 'text', names: [...LINK_ENDS.to.names, 'target'], required: true },
    p_fail: { type: 'number', unit: 'share', min: 0, max: 1, required: true },
    oneway: ONEWAY,
  },
} as const;

const MOST_SOURCE_BYTES = 256 * 2 ** 20;

export interface ReachOptions extends TrialOptions {
  /** The edge attribute that holds its probability of failure; `p_fail` by default. */
  attribute?: string;
}

export interface NodeReach {
  /** The probability that some source reaches the node. */
  p: number;
  /** The standard error of `p`. */
  se: number;
}

function simulate(
  graph: NamedTopology,
  links: readonly ListedLink[],
  sources: readonly string[],
  place: string,
  options: TrialOptions,
): Promise<Shares> {
  checkOptions(options);
  if (sources.length === 0) throw inputError(place, 'No source is given.', 'Name at least one node.');
  const numbers = new Map(graph.nodeIds.map((id, node) => [id, node]));
  const unknown = sources.filter((id) => !numbers.has(id));
  if (unknown.length > 0) {
    const similar = closestWord(unknown[0], graph.nodeIds);
    const cure = similar ? `Did you mean ${quote(similar)}?` : `The nodes are ${listed(graph.nodeIds)}.`;
    throw inputError(place, `There is no node ${listed(unknown)}.`, cure);
  }
  const pFail = links.map((link) => link.pFail);
  return simulateFixedReach(
    graph,
    pFail,
    sources.map((id) => numbers.get(id) ?? 0),
    options,
  );
}

/**
 * For each node of a graphology graph, the probability that it can still be reached from any of the sources when
 * edges fail independently. A directed edge is one-way. Parallel edges each fail by themselves.
 *
 * @example
 * graph.mergeEdge('plant', 'hospital', { p_fail: 0.1 });
 * (await reach(graph, ['plant'])).get('hospital'); // { p: 0.9…, se: 0.0016… }
 */
export async function reach(
  graph: AbstractGraph,
  sources: readonly (string | number)[],
  options: ReachOptions = {},
): Promise<Map<string, NodeReach>> {
  const links = linksOfGraph(graph, options.attribute ?? 'p_fail');
  const topology = topologyOfLinks(links, graph.nodes());
  const { p, se } = await simulate(topology, links, [sources].flat().map(String), 'sources', options);
  return new Map(topology.nodeIds.map((id, node) => [id, { p: p[node], se: se[node] }]));
}

/** The same for a table of links. */
export async function reachTable(
  file: string,
  sources: { ids: readonly string[]; file?: string },
  options: TrialOptions & { encoding?: string; decimal?: '.' | ',' },
  findings: Findings,
): Promise<Table> {
  const { encoding, decimal } = options;
  const { values } = await readLayer({ file, folder: '.', encoding, decimal }, LINK_SCHEMA, findings);
  const links = Array.from(directionsOf(values.oneway), (direction, row): ListedLink => {
    const [from, to] = (direction < 0 ? [values.to, values.from] : [values.from, values.to]).map(
      (ends) => ends[row] ?? '',
    );
    return { id: values.id[row] ?? undefined, from, to, oneway: direction !== 0, pFail: values.p_fail[row] };
  });
  const topology = topologyOfLinks(links);
  const known = new Set(topology.nodeIds);
  const lines =
    sources.file === undefined ? [] : (await readTextFile(sources.file, sources.file, MOST_SOURCE_BYTES)).split('\n');
  const inFile = lines
    .map((line) => line.trim())
    // A column saved from a spreadsheet may have quotes, empty cells after it, and a header.
    .map((line) =>
      known.has(line)
        ? line
        : line.replace(/[,;\t]+$/, '').replace(/^"(.*)"$/, (_, inner: string) => inner.replaceAll('""', '"')),
    )
    .filter(
      (id, line) =>
        known.has(id) || !(id === '' || id.startsWith('#') || (line === 0 && /^(id|node|sources?)$/i.test(id))),
    );
  const { p, se } = await simulate(topology, links, [...sources.ids, ...inFile], sources.file ?? '--sources', options);
  const columns = [
    textColumn('id', topology.nodeIds),
    probabilityColumn('p_reach', p),
    probabilityColumn('p_reach_se', se),
  ];
  return { name: 'reach', rowCount: topology.nodeCount, columns };
}
