import { randomStream } from '../../src/math/random.js';
import { between, centroidOf, distance, distanceToSegment, type Point, segmentsOf } from './geometry.js';
import { type DistrictPlan, layLanes } from './lanes.js';
import { type District, layMainRoads } from './main-roads.js';
import { groundOf, riverCourse, riverOutline } from './river.js';
import type { Block, Link, Street, Town } from './town.js';

/** Lays out a synthetic town about `sizeKm` across. The same seed gives the same town. */
export function planTown(seed: number, sizeKm: number): Town {
  const river = riverCourse(seed);
  const { streets, districts } = layMainRoads(seed, 1000 * sizeKm, river);
  const blocks: Block[] = [];
  const plans = districts.map((district) => planDistrict(seed, district));
  // Even the smallest town has a shelter.
  if (!plans.some(({ openSpaces }) => openSpaces.includes('school'))) plans[0].openSpaces.unshift('school');
  for (const [i, district] of districts.entries()) {
    const divided = layLanes(seed, district, plans[i]);
    streets.push(...divided.lanes);
    blocks.push(...divided.blocks);
  }
  const reachM = 550 * sizeKm + 900;
  const numbered = { Kita: 0, Minami: 0 };
  const schools = blocks.filter(({ use }) => use === 'school');
  return {
    seed,
    links: linksOf(streets),
    blocks,
    water: [riverOutline(river, reachM)],
    parks: blocks.filter(({ use }) => use !== 'housing').map(landOf),
    shelters: schools.map(({ ring }, i) => ({ name: `School No. ${i + 1}`, at: centroidOf(ring) })),
    ground: groundOf(seed, river, reachM),
    zones: districts.map(({ ring, row }) => {
      const municipality = row > 0 ? 'Kita' : 'Minami';
      return { outline: ring.map(({ a }) => a), name: `${municipality} ${++numbered[municipality]}`, municipality };
    }),
  };
}

/** Old and new quarters alternate every two kilometres or so, with an old one just north of the centre. */
function planDistrict(seed: number, { column, row }: District): DistrictPlan {
  const random = randomStream(seed, 'district', column, row);
  const age = Math.cos(0.75 * (column - 0.2)) + Math.cos(0.8 * (row - 1.2));
  const quarter = age > 1.05 ? 'old' : age > -0.1 ? 'postwar' : 'replotted';
  const openSpaces: DistrictPlan['openSpaces'] = [];
  if ((2 * column + row + 2) % 4 === 0 || (column + 3 * row) % 7 === 0) openSpaces.push('school');
  if (random.uniform() < { old: 0.2, postwar: 0.6, replotted: 1 }[quarter]) openSpaces.push('park');
  return { quarter, openSpaces, hasOldHighway: (column - row + 1) % 9 === 0 && quarter !== 'replotted' };
}

/** A block without the streets around it. */
function landOf({ ring }: Block): Point[] {
  const centre = centroidOf(ring);
  const isOnStreet = (point: Point): boolean =>
    ring.some((side) => distanceToSegment(point, side) < side.street.widthM / 2 + 1);
  return ring.map(({ a }) => {
    let fraction = 0;
    while (fraction < 1 && isOnStreet(between(a, centre, fraction))) fraction += 0.01;
    return between(a, centre, fraction);
  });
}

/** Cuts each street at its junctions. */
function linksOf(streets: Street[]): Link[] {
  const numbers = new Map<Point, number>();
  const numberOf = (junction: Point): number => {
    if (!numbers.has(junction)) numbers.set(junction, numbers.size + 1);
    return numbers.get(junction) ?? 0;
  };
  const links: Link[] = [];
  for (const street of streets) {
    let path = [street.path[0]];
    for (const segment of segmentsOf(street.path)) {
      const stops = street.junctions
        .filter((junction) => junction !== segment.a && distanceToSegment(junction, segment) < 1e-6)
        .sort((p, q) => distance(segment.a, p) - distance(segment.a, q));
      for (const stop of stops) {
        links.push({ from: numberOf(path[0]), to: numberOf(stop), path: [...path, stop], street });
        path = [stop];
      }
      if (path[path.length - 1] !== segment.b) path.push(segment.b);
    }
  }
  return links;
}
