import { randomStream } from '../../src/math/random.js';
import { oneOf, wholeWithin } from './chance.js';
import { distance, lengthOf, type Point } from './geometry.js';
import { ARTERIAL_WIDTH_M, type Link, type Town } from './town.js';

export interface Pipe extends Link {
  diameterMm: number;
  material: string;
  year: number;
}

export interface Waterworks {
  pipes: Pipe[];
  nodes: Map<number, { at: Point; demandLps: number }>;
  /** The nodes that the treatment plants feed, and the one that the tank stands by. */
  plants: number[];
  tank: number;
}

/** About 300 litres a day for each of 400 people along a kilometre. */
const LPS_PER_M = 0.0014;
/** Each plant feeds about this much of the town. */
const PLANT_SPACING_M = 4000;

/** A pipe under every street: mains under the broad ones, and cast iron where they are old. */
export function layPipes({ seed, links }: Town): Waterworks {
  const nodes: Waterworks['nodes'] = new Map();
  const pipes = links.map((link) => {
    const { street, path, from, to } = link;
    for (const [node, at] of [
      [from, path[0]],
      [to, path[path.length - 1]],
    ] as const)
      nodes.set(node, { at, demandLps: (nodes.get(node)?.demandLps ?? 0) + (LPS_PER_M * lengthOf(path)) / 2 });
    // A few hundred metres of street were relaid at a time.
    const random = randomStream(
      seed,
      'pipe',
      street.name ?? street.widthM,
      Math.round(path[0].x / 350),
      Math.round(path[0].y / 350),
    );
    const year = wholeWithin(random, [street.widthM < 4.5 ? 1952 : 1958, street.widthM < 4.5 ? 1995 : 2018]);
    const diameterMm =
      street.widthM >= ARTERIAL_WIDTH_M
        ? 300
        : street.class === 'tertiary' || street.name
          ? 150
          : street.widthM >= 4.5
            ? 100
            : 75;
    const material =
      year >= 2005
        ? 'DIP-GX'
        : year < 1972
          ? oneOf(random, diameterMm > 100 ? ['CIP'] : ['CIP', 'ACP'])
          : oneOf(random, diameterMm > 75 ? ['DIP'] : ['VP', 'DIP']);
    return { ...link, diameterMm, material, year };
  });
  const onMains = [
    ...new Set(pipes.filter(({ diameterMm }) => diameterMm === 300).flatMap(({ from, to }) => [from, to])),
  ];
  const atOf = (node: number): Point => nodes.get(node)?.at ?? { x: 0, y: 0 };
  const fromNorth = onMains.toSorted((a, b) => atOf(b).y - atOf(a).y);
  const plants: number[] = [];
  for (const node of fromNorth)
    if (plants.every((other) => distance(atOf(node), atOf(other)) > PLANT_SPACING_M)) plants.push(node);
  return { pipes, nodes, plants, tank: fromNorth[fromNorth.length - 1] };
}
