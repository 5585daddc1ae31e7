import type { Place } from '../formats/places.js';
import { toDegrees } from '../geo/plane.js';
import { pointShapes, type Shapes } from '../geo/shapes.js';
import type { Locator } from '../network/locate.js';
import type { Network } from '../network/network.js';
import { type Findings, noteMark } from '../problems/findings.js';
import { InputError, type Problem } from '../problems/input-error.js';
import { listed, quote } from '../problems/wording.js';

/** A place that a network serves or starts from. */
export interface Site extends Omit<Place, 'node'> {
  /** -1 if it is far from the network. */
  node: number;
}

const FARTHEST_M = 500;

/**
 * Puts each place at a node. One that names no node of the network is an error. One that is far from it is an error if
 * it `isNeeded`, and otherwise gets a warning and no result.
 */
export function sitesOn(
  locator: Locator,
  places: readonly Place[],
  about: { layer: string; link: string; findings: Findings; isNeeded?: boolean; isWanted?: (link: number) => boolean },
): Site[] {
  const { layer, link, findings, isNeeded, isWanted } = about;
  const problems: Problem[] = [];
  const sites = places.map((place): Site => {
    if (place.node === null)
      return { ...place, node: locator.near(place.lon, place.lat, FARTHEST_M, isWanted)?.node ?? -1 };
    const node = locator.nodeNamed(place.node) ?? -1;
    if (node < 0)
      problems.push({
        place: place.place,
        cause: `The network has no node ${quote(place.node)}.`,
        cure: 'Correct the id, or give lon and lat.',
      });
    return { ...place, node };
  });
  if (problems.length > 0) throw new InputError(problems.slice(0, 8));
  const far = sites.filter(({ node }) => node < 0);
  if (far.length === 0) return sites;
  const problem = {
    place: far[0].place,
    cause: `No ${link} is within ${FARTHEST_M} m of ${listed(
      far.map(({ id }) => id),
      20,
    )}.`,
    cure: 'Check the positions.',
  };
  if (isNeeded) throw new InputError([problem]);
  findings.warnings.push(problem);
  for (const { id, lon, lat } of far)
    noteMark(findings, {
      layer,
      action: `Places far from any ${link}, with no result`,
      ids: [id],
      distanceM: NaN,
      lon,
      lat,
    });
  return sites;
}

/** Where each site is or, if only its node is known, where that is. */
export function siteShapes(sites: readonly Site[], { plane, nodeXy }: Network): Shapes {
  return pointShapes(
    Float64Array.from(
      sites.flatMap(({ lon, lat, node }) =>
        Number.isNaN(lon) ? [...toDegrees(plane, nodeXy.subarray(2 * node, 2 * node + 2))] : [lon, lat],
      ),
    ),
  );
}
