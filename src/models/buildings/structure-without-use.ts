import type { Model } from '../model.js';
import { sumToOne } from '../requirements.js';
import { ANY_FOOTPRINT_M2, ANY_STOREYS, rowForSize, type SizeRow, type StructureShares } from './structure.js';

interface Row extends SizeRow {
  shares: { wood: number; steel: number; rc: number };
}

export const structureWithoutUse: Model<{ rows: Row[] }> = {
  name: 'structure-without-use',
  gives: 'Chance of each structure for a building of three or more storeys and unknown use',
  citation: 'None',
  units: 'Shares; storeys; footprint in m²',
  range: 'Japanese towns',
  standing: 'assumed',
  note:
    'Fujiwara et al. have no row for these. A small building of three storeys is usually a wooden house but often ' +
    'is not, so it is a mixture. From four storeys it is reinforced concrete, as in nearly all their other rows.',
  coefficients: {
    rows: [
      { most_storeys: 3, footprint_under_m2: 100, shares: { wood: 0.7, steel: 0.2, rc: 0.1 } },
      { most_storeys: 3, footprint_under_m2: 200, shares: { wood: 0.2, steel: 0.3, rc: 0.5 } },
      { most_storeys: 3, footprint_under_m2: ANY_FOOTPRINT_M2, shares: { wood: 0, steel: 0.3, rc: 0.7 } },
      { most_storeys: ANY_STOREYS, footprint_under_m2: ANY_FOOTPRINT_M2, shares: { wood: 0, steel: 0, rc: 1 } },
    ],
  },
  check: ({ rows }) => rows.flatMap(({ shares }, i) => sumToOne(`rows[${i}]`, Object.values(shares))),
};

/** A building that fits no row takes the last. */
export function structureFromSize(storeys: number, areaM2: number, { rows }: { rows: Row[] }): StructureShares {
  return (rowForSize(rows, storeys, areaM2) ?? rows[rows.length - 1]).shares;
}
