import type { Layer } from '../formats/layer.js';
import { NAME, words, yesOrNo } from '../formats/vocabulary.js';
import { boundsOf } from '../geo/bounds.js';
import { distanceToLine, norm, pointIndex } from '../geo/lines.js';
import { toMetres } from '../geo/plane.js';
import { containsPoint } from '../geo/polygons.js';
import { PART, partXy, type Shapes, shapeXy } from '../geo/shapes.js';
import type { Network } from '../network/network.js';
import { type Findings, noteMark, noteRepair } from '../problems/findings.js';
import { counted } from '../problems/wording.js';

export const SHELTER_SCHEMA = {
  theme: 'places',
  geometry: ['point', 'polygon'],
  attributes: {
    id: { type: 'text', names: ['no', 'feature id'] },
    name: {
      type: 'text',
      names: [...NAME.names, ...words('指定緊急避難場所 避難所名称 避難所名 避難場所名 施設・場所名')],
    },
    earthquake: { ...yesOrNo(), names: words('地震 災害種別_地震'), othersAreUnknown: true },
    fire: { ...yesOrNo(), names: words('大規模な火事 災害種別_大規模な火事'), othersAreUnknown: true },
  },
} as const;
export type ShelterLayer = Layer<typeof SHELTER_SCHEMA.attributes>;

/** A point stands for a school or a park, whose gate may be this far from it. */
const FARTHEST_M = 150;
/** A crossing this near the outline of a park opens on to it. */
const EDGE_M = 10;

/**
 * For each node, the name of the shelter that it serves, if any. A shelter takes its nearest node, and also the
 * nearest that a vehicle can use.
 */
export function shelterNodes(
  layer: ShelterLayer,
  network: Network,
  isOnStreet: Uint8Array,
  findings: Findings,
): (string | null)[] {
  const { nodeXy, nodeCount, plane } = network;
  const shapes = { ...layer.shapes, xy: toMetres(plane, layer.shapes.xy) };
  const key = layer.source.key ?? 'shelters';
  const { earthquake, fire, name, id } = layer.values;
  // Japan's registers list the sites for every hazard, and mark which each is for.
  const isMarked = earthquake.some((mark) => mark !== null);
  const index = pointIndex(nodeXy);
  const area = boundsOf(nodeXy);
  const served = new Array<string | null>(nodeCount).fill(null);
  const counts = { otherHazard: 0, outside: 0, far: 0 };
  let firstFar = 0;
  for (let row = 0; row < layer.count; row++) {
    const { west, south, east, north } = boundsOf(shapeXy(shapes, row));
    const label = name[row] ?? id[row] ?? 'Shelter';
    const near = index
      .search(west - FARTHEST_M, south - FARTHEST_M, east + FARTHEST_M, north + FARTHEST_M)
      .map((node) => ({ node, distance: distanceTo(shapes, row, nodeXy[2 * node], nodeXy[2 * node + 1]) }))
      .filter(({ distance }) => distance <= FARTHEST_M)
      .sort((a, b) => a.distance - b.distance || a.node - b.node);
    if (near.length === 0 && (east < area.west || west > area.east || north < area.south || south > area.north))
      counts.outside++;
    else if (isMarked && earthquake[row] !== 'yes' && fire[row] !== 'yes') counts.otherHazard++;
    else if (near.length === 0) {
      if (counts.far++ === 0) firstFar = row;
      const [lon, lat] = shapeXy(layer.shapes, row);
      noteMark(findings, {
        layer: key,
        action: 'Shelters far from any crossing, not used',
        ids: [label],
        distanceM: NaN,
        lon,
        lat,
      });
    } else {
      const isArea = shapes.partKind[shapes.partStart[row]] !== PART.point;
      const gates = [
        near[0],
        near.find(({ node }) => isOnStreet[node]) ?? near[0],
        ...near.filter(({ distance }) => isArea && distance <= EDGE_M),
      ];
      for (const { node } of gates) if (label < (served[node] ?? '\uffff')) served[node] = label;
    }
  }
  noteRepair(findings, {
    layer: key,
    action: 'Shelters for other hazards than earthquake or fire, not used',
    count: counts.otherHazard,
  });
  noteRepair(findings, { layer: key, action: 'Shelters outside the street network, not used', count: counts.outside });
  if (counts.far > 0 || served.every((label) => label === null)) {
    findings.warnings.push({
      place: counts.far > 0 ? layer.placeOf(firstFar) : layer.source.file,
      cause:
        counts.far > 0
          ? `No crossing is within ${FARTHEST_M} m of ${counted(counts.far, 'shelter')}, such as this.`
          : `None of its shelters serves these streets${counts.otherHazard > 0 ? ': those near them are marked for other hazards only' : ''}.`,
      cure:
        counts.far === 0 && counts.otherHazard > 0
          ? 'To use them all the same, mark them in its column for earthquakes.'
          : 'Check the positions, or add the streets that lead there.',
    });
  }
  return served;
}

function distanceTo(shapes: Shapes, row: number, x: number, y: number): number {
  if (containsPoint(shapes, row, x, y)) return 0;
  let least = Infinity;
  for (let part = shapes.partStart[row]; part < shapes.partStart[row + 1]; part++) {
    const xy = partXy(shapes, part);
    least = Math.min(least, xy.length === 2 ? norm(xy[0] - x, xy[1] - y) : distanceToLine(xy, x, y));
  }
  return least;
}
