import { quote } from '../../problems/wording.js';
import type { Model } from '../model.js';
import { requireThat } from '../requirements.js';
import { ANY_FOOTPRINT_M2, ANY_STOREYS, rowForSize, type SizeRow, type Structure, STRUCTURES } from './structure.js';

/**
 * The table's building types. In its own words: residential home, multi-family building, rental building, office,
 * target structure (a landmark, such as a school) and no name.
 */
export type TableUse = 'house' | 'apartments' | 'commercial' | 'business' | 'public' | 'unknown';

interface Rule extends SizeRow {
  structure: Structure;
}
export type StructureRules = Record<TableUse, Rule[]>;

function rule(structure: Structure, most_storeys = ANY_STOREYS, footprint_under_m2 = ANY_FOOTPRINT_M2): Rule {
  return { most_storeys, footprint_under_m2, structure };
}

export const fujiwara2019: Model<StructureRules> = {
  name: 'fujiwara-2019',
  gives: 'Structure of a building from its use, storeys and footprint',
  citation: 'Fujiwara et al. 2019, J. Disaster Research 14(2), Table 1',
  units: 'Storeys; footprint in m²',
  range: 'Japanese buildings; of unknown use, up to two storeys',
  standing: 'sourced',
  note:
    'Read in the paper. Two readings are assumed: its "floor area per building" is the footprint, and a small ' +
    'house is wooden only up to three storeys, where the table sets no limit.',
  coefficients: {
    house: [rule('wood', 2), rule('wood', 3, 50), rule('rc')],
    apartments: [rule('wood', 1), rule('wood', 2, 200), rule('steel', 2), rule('steel', 3, 150), rule('rc')],
    commercial: [rule('wood', 2, 150), rule('steel', 2), rule('steel', 4, 50), rule('rc')],
    business: [rule('wood', 2, 50), rule('steel', 3), rule('rc')],
    public: [rule('wood', 2, 80), rule('rc')],
    unknown: [rule('wood', 2, 200), rule('steel', 2)],
  },
  check: (uses) =>
    Object.values(uses)
      .flat()
      .flatMap(({ structure }) =>
        requireThat(STRUCTURES.includes(structure), `${quote(structure)} is not one of ${STRUCTURES.join(', ')}.`),
      ),
};

/** Undefined where the table has no row. */
export function structureFromUse(
  use: TableUse,
  storeys: number,
  areaM2: number,
  rules: StructureRules,
): Structure | undefined {
  return rowForSize(rules[use], storeys, areaM2)?.structure;
}
