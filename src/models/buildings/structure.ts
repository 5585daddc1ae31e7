export const STRUCTURES = ['wood', 'light_steel', 'steel', 'rc', 'masonry'] as const;
export type Structure = (typeof STRUCTURES)[number];

/** How likely a building is to have each structure. The shares sum to 1. */
export type StructureShares = Partial<Record<Structure, number>>;

export function likeliestStructure(shares: StructureShares): Structure {
  return STRUCTURES.reduce((best, next) => ((shares[next] ?? 0) > (shares[best] ?? 0) ? next : best));
}

/** A row of a table by size. The first row that a building fits applies. */
export interface SizeRow {
  most_storeys: number;
  footprint_under_m2: number;
}

/** Limits that no building reaches, for the last rows of such a table. JSON has no infinity. */
export const ANY_STOREYS = 999;
export const ANY_FOOTPRINT_M2 = 1e9;

export function rowForSize<Row extends SizeRow>(
  rows: readonly Row[],
  storeys: number,
  areaM2: number,
): Row | undefined {
  return rows.find((row) => storeys <= row.most_storeys && areaM2 < row.footprint_under_m2);
}
