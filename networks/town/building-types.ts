// Every figure here is invented to give a plausible town. None describes a real building stock.
import type { Random } from '../../src/math/random.js';
import { oneOf, type Range, wholeWithin } from './chance.js';
import { ARTERIAL_WIDTH_M, type Building, type Quarter } from './town.js';

export interface BuildingType {
  use: string;
  /** Drawn with equal chance, so that repeats give weight. */
  structures: Building['structure'][];
  storeys: Range;
  frontM: Range;
  depthM: Range;
  /** From the edge of the street. */
  setbackM: Range;
  /** The least distance to a neighbour. */
  gapM: number;
  /** Floor area for each resident. Infinite where nobody lives. */
  floorM2PerPerson: number;
}

const OLD_HOUSE: BuildingType = {
  use: 'house',
  structures: ['wood'],
  storeys: [2, 2],
  frontM: [6, 9.5],
  depthM: [8, 12],
  setbackM: [0.3, 1],
  gapM: 0.9,
  floorM2PerPerson: 60,
};
const HOUSE: BuildingType = {
  ...OLD_HOUSE,
  structures: ['wood', 'wood', 'wood', 'wood', 'wood', 'light_steel'],
  frontM: [7.5, 11],
  setbackM: [0.8, 2.2],
  gapM: 1.8,
};
const NEW_HOUSE: BuildingType = { ...HOUSE, frontM: [8.5, 11.5], setbackM: [1.5, 3.5], gapM: 2.6 };
const FLATS: BuildingType = {
  ...HOUSE,
  use: 'apartments',
  structures: ['wood', 'light_steel', 'steel'],
  storeys: [2, 3],
  frontM: [13, 21],
  floorM2PerPerson: 35,
};
const SHOP: BuildingType = {
  ...OLD_HOUSE,
  use: 'retail',
  structures: ['wood', 'wood', 'steel', 'rc'],
  storeys: [2, 4],
  frontM: [6.5, 12],
  depthM: [10, 15],
  floorM2PerPerson: 120,
};
const MID_RISE: BuildingType = {
  use: 'apartments',
  structures: ['rc'],
  storeys: [4, 11],
  frontM: [14, 32],
  depthM: [13, 20],
  setbackM: [0.8, 2.5],
  gapM: 2,
  floorM2PerPerson: 45,
};
const OFFICE: BuildingType = {
  ...MID_RISE,
  use: 'office',
  structures: ['rc', 'steel'],
  storeys: [3, 8],
  frontM: [11, 22],
  floorM2PerPerson: Infinity,
};
export const SCHOOL: BuildingType = {
  use: 'school',
  structures: ['rc'],
  storeys: [3, 4],
  frontM: [40, 62],
  depthM: [13, 18],
  setbackM: [6, 8],
  gapM: 5,
  floorM2PerPerson: Infinity,
};

const HOUSES: Record<Quarter, BuildingType> = { old: OLD_HOUSE, postwar: HOUSE, replotted: NEW_HOUSE };
const YEARS: Record<Quarter, Range[]> = {
  old: [
    [1946, 1970],
    [1950, 1970],
    [1960, 1980],
    [1971, 2020],
  ],
  postwar: [
    [1960, 1980],
    [1971, 2000],
    [1982, 2022],
  ],
  replotted: [
    [1984, 2005],
    [1995, 2023],
  ],
};

/** What is built on a street of this width. A plot behind other houses has a width of 0. */
export function chooseType(random: Random, quarter: Quarter, streetWidthM: number): BuildingType {
  const draw = random.uniform();
  if (streetWidthM >= ARTERIAL_WIDTH_M) return draw < 0.55 ? MID_RISE : draw < 0.85 ? OFFICE : SHOP;
  if (streetWidthM > 6 && draw < 0.6) return draw < 0.1 ? { ...MID_RISE, storeys: [3, 5] } : SHOP;
  return streetWidthM > 3 && draw > 0.9 ? FLATS : HOUSES[quarter];
}

export function describeBuilding(
  random: Random,
  type: BuildingType,
  quarter: Quarter,
  areaM2: number,
): Omit<Building, 'outline'> {
  const structure = oneOf(random, type.structures);
  const year = wholeWithin(
    random,
    structure === 'wood' ? oneOf(random, YEARS[quarter]) : [quarter === 'replotted' ? 1984 : 1968, 2022],
  );
  let storeys = wholeWithin(random, type.storeys);
  if (structure === 'wood') {
    const isUsual = random.uniform() < 0.8;
    storeys = isUsual ? 2 : year < 1988 ? 1 : 3;
  }
  const heightM = Math.round(10 * (structure === 'wood' ? 2.8 * storeys + 1.5 : 3.1 * storeys + 0.8)) / 10;
  const people = Math.round((areaM2 * storeys) / type.floorM2PerPerson);
  return { structure, year, storeys, heightM, use: type.use, people };
}
