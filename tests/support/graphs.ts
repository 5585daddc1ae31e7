import fc from 'fast-check';
import { topologyOfLinks } from '../../src/network/link-list.js';

/** Small multigraphs with loops, one-way links, and sure, impossible and rare failures. Node 0 always exists. */
export const smallGraphs = (mostNodes, mostLinks) =>
  fc
    .array(
      fc.record({
        from: fc.nat(mostNodes - 1).map(String),
        to: fc.nat(mostNodes - 1).map(String),
        oneway: fc.boolean(),
        pFail: fc.oneof(
          fc.constantFrom(0, 1, 1e-5),
          fc.nat(100).map((n) => n / 100),
          fc.nat(50).map((n) => n / 100),
        ),
      }),
      { minLength: 1, maxLength: mostLinks, size: 'max' },
    )
    .map((links) => links.map((link, i) => ({ ...link, id: `link ${i}` })))
    .map((links) => ({
      links,
      graph: topologyOfLinks(links, ['0']),
      pFail: Float64Array.from(links, (link) => link.pFail),
    }));

/** The ids that the sources reach over the given links, by repeated passes. It shares no code with the product. */
export function reachedOver(links, sources) {
  const reached = new Set(sources);
  for (let size = 0; size < reached.size;) {
    size = reached.size;
    for (const { from, to, oneway } of links) {
      if (reached.has(from)) reached.add(to);
      if (reached.has(to) && !oneway) reached.add(from);
    }
  }
  return reached;
}

/** Calls `visit` with the open links and the probability of every state of the links. */
function eachState(links, visit) {
  for (let state = 0; state < 2 ** links.length; state++) {
    const p = links.reduce((product, { pFail }, i) => product * ((state >> i) & 1 ? 1 - pFail : pFail), 1);
    if (p > 0)
      visit(
        links.filter((_, i) => (state >> i) & 1),
        p,
      );
  }
}

export function exactReach(links, sources) {
  const exact = {};
  eachState(links, (open, p) => reachedOver(open, sources).forEach((id) => (exact[id] = (exact[id] ?? 0) + p)));
  return exact;
}

/** What a share of independent trials may miss its probability by: five standard errors, and room for rare events. */
export const allowance = (p, trials) => 5 * Math.sqrt(Math.max(0, p * (1 - p)) / trials) + 4 / trials;
