import { randomStream } from '../../src/math/random.js';
import { wander } from './chance.js';
import type { Point } from './geometry.js';
import type { Town } from './town.js';

const HALF_WIDTH_M = 21;
const STEP_M = 20;

/** From the river outward. The last reaches past the edge of the town. */
const LANDFORMS = [
  { landform: 'back marsh', vs30: 170, susceptibility: 'very_high', reachM: 230 },
  { landform: 'valley floor', vs30: 210, susceptibility: 'moderate', reachM: 480 },
  { landform: 'low terrace', vs30: 270, susceptibility: 'very_low', reachM: 780 },
  { landform: 'upland', vs30: 340, susceptibility: 'none', reachM: Infinity },
];

/** A line that runs from west to east, as its y for each x. */
export type Course = (x: number) => number;

export function riverCourse(seed: number): Course {
  return wander(randomStream(seed, 'river'), 135, 1350);
}

/** The course at a distance north (or, if negative, south) of another, measured square to it. */
export function alongside(course: Course, offsetM: number): Course {
  return (x) => course(x) + offsetM * Math.hypot(1, course(x + 0.5) - course(x - 0.5));
}

function strip(south: Course, north: Course, reachM: number): Point[] {
  const steps = Math.ceil((2 * reachM) / STEP_M);
  const xs = Array.from({ length: steps + 1 }, (_, i) => reachM * ((2 * i) / steps - 1));
  return [...xs.map((x) => ({ x, y: south(x) })), ...xs.reverse().map((x) => ({ x, y: north(x) }))];
}

export function riverOutline(river: Course, reachM: number): Point[] {
  return strip(alongside(river, -HALF_WIDTH_M), alongside(river, HALF_WIDTH_M), reachM);
}

/** Strips of ground, softest along the river, that cover a square of `reachM` each way from the centre. */
export function groundOf(seed: number, river: Course, reachM: number): Town['ground'] {
  const random = randomStream(seed, 'ground');
  const edgesToward = (side: number): Course[] =>
    LANDFORMS.map((landform) => {
      const stray = wander(random, 70, 900);
      if (landform.reachM === Infinity) return () => side * Math.max(reachM, 1200);
      return (x) => 0.7 * river(x) + side * landform.reachM + stray(x);
    });
  const edges = [...edgesToward(-1).reverse(), ...edgesToward(1)];
  return edges.slice(1).map((north, i) => {
    const { landform, vs30, susceptibility } = LANDFORMS[Math.abs(i + 1 - LANDFORMS.length)];
    return { outline: strip(edges[i], north, reachM), landform, vs30, susceptibility };
  });
}
