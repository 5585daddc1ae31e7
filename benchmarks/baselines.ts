import Graph from 'graphology';
import type { GridCase } from './grid-cases.js';

/** Each call of `step` draws failures, finds what is reached and tallies it, for `trials` trials. */
export interface Contender {
  name: string;
  trials: number;
  step(): void;
  /** The mean share of nodes reached so far, to show that all contenders solve the same problem. */
  shareReached(): number;
}

function shareOf(counts: Uint32Array, trials: number): number {
  return counts.reduce((total, count) => total + count, 0) / counts.length / trials;
}

/**
 * Union-find on typed arrays, by Rem's algorithm with splicing.
 * It allocates nothing, draws with an inlined xorshift against integer thresholds, and starts with the
 * sources already joined. Parents never exceed their children, so the tally needs no search.
 */
export function unionFind({ graph, pFail, sources }: GridCase): Contender {
  const { nodeCount, linkCount } = graph;
  // Node 0 stands for all sources.
  const from = Int32Array.from(graph.from, (node) => node + 1);
  const to = Int32Array.from(graph.to, (node) => node + 1);
  const thresholds = Int32Array.from(pFail, (p) => p * 2 ** 31);
  const initial = Int32Array.from({ length: nodeCount + 1 }, (_, node) => node);
  for (const source of sources) initial[source + 1] = 0;
  const parent = new Int32Array(nodeCount + 1);
  const counts = new Uint32Array(nodeCount);
  const state = Int32Array.of(0x2545f491);
  let done = 0;

  function step(): void {
    parent.set(initial);
    let bits = state[0];
    for (let link = 0; link < linkCount; link++) {
      bits ^= bits << 13;
      bits ^= bits >>> 17;
      bits ^= bits << 5;
      if (bits >>> 1 < thresholds[link]) continue;
      let a = from[link];
      let b = to[link];
      for (let aUp = parent[a], bUp = parent[b]; aUp !== bUp; aUp = parent[a], bUp = parent[b]) {
        if (aUp > bUp) {
          parent[a] = bUp;
          a = aUp;
        } else {
          parent[b] = aUp;
          b = bUp;
        }
      }
    }
    state[0] = bits;
    for (let node = 1; node <= nodeCount; node++) {
      const root = (parent[node] = parent[parent[node]]);
      counts[node - 1] += (root - 1) >>> 31;
    }
    done++;
  }
  return { name: 'union-find', trials: 1, step, shareReached: () => shareOf(counts, done) };
}

/** A breadth-first search on a graphology graph that is built once, drawing each link only when it is met. */
export function graphologySearch({ graph, pFail, sources }: GridCase): Contender {
  const network = new Graph<{ index: number }, { pFail: number }>({ type: 'undirected' });
  graph.nodeIds.forEach((id, index) => network.addNode(id, { index }));
  pFail.forEach((p, link) => network.addEdge(graph.from[link], graph.to[link], { pFail: p }));
  const counts = new Uint32Array(graph.nodeCount);
  let done = 0;

  function step(): void {
    const reached = new Set(sources.map(String));
    for (const node of reached) {
      counts[network.getNodeAttribute(node, 'index')]++;
      network.forEachEdge(node, (_, edge, source, target) => {
        const beyond = source === node ? target : source;
        if (!reached.has(beyond) && Math.random() >= edge.pFail) reached.add(beyond);
      });
    }
    done++;
  }
  return { name: 'graphology', trials: 1, step, shareReached: () => shareOf(counts, done) };
}
