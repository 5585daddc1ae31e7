import { lengthOf, type Point } from './town/geometry.js';
import type { Waterworks } from './town/water.js';

/** The waterworks as an EPANET model, with a register of its pipes beside it. */
export function waterFiles(
  { pipes, nodes, plants, tank }: Waterworks,
  positionsOf: (points: readonly Point[]) => number[][],
): Record<string, Iterable<string>> {
  const beside = (node: number, northM: number): string => {
    const { x, y } = nodes.get(node)?.at ?? { x: 0, y: 0 };
    return positionsOf([{ x, y: y + northM }])[0].join(' ');
  };
  const sections = {
    TITLE: ['A synthetic waterworks. It shows no real place.'],
    JUNCTIONS: [...nodes].map(([node, { demandLps }]) => `w${node} 5 ${demandLps.toFixed(4)}`),
    RESERVOIRS: plants.map((_, i) => `plant${i + 1} 48`),
    TANKS: ['tank 36 5 1 9 22 0'],
    PIPES: [
      ...pipes.map(
        ({ from, to, path, diameterMm }, i) =>
          `p${i + 1} w${from} w${to} ${Math.max(0.1, lengthOf(path)).toFixed(1)} ${diameterMm} 110`,
      ),
      ...plants.map((node, i) => `feed${i + 1} plant${i + 1} w${node} 60 600 120`),
      `outlet tank w${tank} 60 300 120`,
    ],
    OPTIONS: ['Units LPS', 'Headloss H-W'],
    COORDINATES: [
      ...[...nodes.keys()].map((node) => `w${node} ${beside(node, 0)}`),
      ...plants.map((node, i) => `plant${i + 1} ${beside(node, 60)}`),
      `tank ${beside(tank, -60)}`,
    ],
    VERTICES: pipes.flatMap(({ path }, i) =>
      positionsOf(path.slice(1, -1)).map((position) => `p${i + 1} ${position.join(' ')}`),
    ),
    END: [],
  };
  const register = [
    ...pipes.map(({ material, year }, i) => `p${i + 1},${material},${year}`),
    ...plants.map((_, i) => `feed${i + 1},SP,1998`),
    'outlet,DIP,1988',
  ];
  return {
    'mains.inp': Object.entries(sections).map(([name, lines]) => `[${name}]\n${lines.join('\n')}\n\n`),
    'waterworks.csv': ['id,class,backup\n', ...plants.map((_, i) => `plant${i + 1},plant-large,no\n`)],
    'pipe-register.csv': [`id,material,year\n${register.join('\n')}\n`],
  };
}
