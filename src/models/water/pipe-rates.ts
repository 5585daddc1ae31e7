import { interpolate } from '../../math/statistics.js';
import type { Model } from '../model.js';
import { aboveZero, notNegative, requireThat } from '../requirements.js';

export const MATERIALS = [
  'cast-iron',
  'ductile-iron',
  'earthquake-resistant',
  'steel',
  'screwed-steel',
  'pvc',
  'polyethylene',
  'asbestos-cement',
  'concrete',
  'other',
] as const;
export type Material = (typeof MATERIALS)[number];

function byMaterial(...factors: number[]): Record<Material, number> {
  return Object.fromEntries(MATERIALS.map((name, i) => [name, factors[i]])) as Record<Material, number>;
}

const RESISTANT = 'Earthquake-resistant pipe is assumed to have a tenth of the rate of ductile iron.';
const JWWA = 'Japan Water Works Association 1998; Isoyama, Ishida, Yune & Shirozu 2000, 12WCEE paper 1762';

const factors = {
  material: byMaterial(1, 0.3, 0.03, 0.3, 1, 1, 0.8, 1.2, 1, 1),
  diameter: [
    { from_mm: 0, factor: 1.6 },
    { from_mm: 100, factor: 1 },
    { from_mm: 200, factor: 0.8 },
    { from_mm: 500, factor: 0.5 },
  ],
  ground: { disturbed_hill: 1.1, terrace: 1.5, narrow_valley: 3.2, alluvial: 1, stiff_alluvial: 0.4 },
  /** For none, partial and total liquefaction, each at the share of the ground that then liquefies. */
  liquefaction: { share: [0, 0.18, 0.65], factor: [1, 2, 2.4] },
};

export const jwwaFactors: Model<typeof factors> = {
  name: 'jwwa-1998-factors',
  gives: 'Factors on the repair rate for material, diameter, ground and liquefaction',
  citation: JWWA,
  units: 'Ratio to cast iron of 100 to 150 mm on alluvium',
  range: 'Those for steel, asbestos cement and 500 mm or more rest on few data',
  standing: 'sourced',
  note: `Read in WNTR. ${RESISTANT} Screwed steel, concrete and other pipe count as cast iron, and the shares of liquefaction are assumed.`,
  coefficients: factors,
  check: ({ material, ground, diameter, liquefaction: { share, factor } }) => [
    ...notNegative({ ...material, ...ground, factor: Math.min(...factor, ...diameter.map((row) => row.factor)) }),
    ...requireThat(share.length === factor.length, 'liquefaction needs one factor for each share.'),
  ],
};

export interface StandardCurve {
  scale: number;
  threshold: number;
  exponent: number;
}

export const jwwaPgv: Model<StandardCurve> = {
  name: 'jwwa-1998-pgv',
  gives: 'Repairs to water pipes from PGV',
  citation: JWWA,
  units: 'Repairs per km; PGV in cm/s',
  range: 'The data, from Kobe, reach about 110 cm/s',
  standing: 'unverified',
  note: 'The form was read in Ogawa & Sekine. The three coefficients are from memory.',
  coefficients: { scale: 3.11e-3, threshold: 15, exponent: 1.3 },
  check: ({ scale, exponent }) => aboveZero({ scale, exponent }),
};

export const jwwaPga: Model<StandardCurve> = {
  ...jwwaPgv,
  name: 'jwwa-1998-pga',
  gives: 'Repairs to water pipes from PGA',
  units: 'Repairs per km; PGA in gal',
  range: 'The data, from Kobe, reach about 800 gal',
  standing: 'sourced',
  note: 'Read at second hand, in public code.',
  coefficients: { scale: 2.88e-6, threshold: 100, exponent: 1.97 },
};

export function standardRate(shaking: number, { scale, threshold, exponent }: StandardCurve): number {
  return shaking > threshold ? scale * (shaking - threshold) ** exponent : 0;
}

export function liquefactionFactor(share: number, { liquefaction }: typeof factors): number {
  return interpolate(liquefaction.share, liquefaction.factor, share);
}

const ala = {
  per_1000_ft: { by_pgv: 0.00187, by_displacement: 1.06, exponent: 0.319 },
  k1: byMaterial(1, 0.5, 0.05, 0.6, 1.3, 0.5, 0.5, 1, 1, 1),
  k2: byMaterial(1, 0.5, 0.05, 1, 1, 0.8, 0.8, 1, 1, 1),
  large_steel: { from_mm: 400, factor: 0.15 },
};

export const ala2001: Model<typeof ala> = {
  name: 'ala-2001',
  gives: 'Repairs to water pipes from PGV and from ground displacement',
  citation: 'American Lifelines Alliance 2001, Seismic Fragility Formulations for Water Systems',
  units: 'Repairs per 1,000 ft; PGV in in/s, displacement in inches',
  range: 'Buried pipe. Real rates scatter widely about these',
  standing: 'checked',
  note: `Read in OpenSRA; reproduces WNTR's test value for PGV. Each material has the factor of its commonest old joint, and polyethylene that of PVC. ${RESISTANT}`,
  coefficients: ala,
  check: ({ per_1000_ft, k1, k2, large_steel }) => [per_1000_ft, k1, k2, large_steel].flatMap(notNegative),
};

const hazus = {
  by_pgv: { scale: 1e-4, threshold: 0, exponent: 2.25 },
  by_displacement: { scale: 1, threshold: 0, exponent: 0.56 },
  k: byMaterial(1, 0.3, 0.03, 0.3, 1, 0.3, 0.3, 1, 1, 1),
  steel_is_brittle_before: 1935,
};

export const hazusPipes: Model<typeof hazus> = {
  name: 'hazus-pipes',
  gives: 'Repairs to water pipes from PGV and from ground displacement',
  citation: "FEMA, Hazus Earthquake Model Technical Manual, after O'Rourke & Ayala 1993 and Honegger & Eguchi 1992",
  units: 'Repairs per km; PGV in cm/s, displacement in inches',
  range: 'Buried pipe. It rises steeply, and gives the most repairs above about 60 cm/s',
  standing: 'checked',
  note: `Read in OpenSRA; reproduces SimCenter's test values. ${RESISTANT}`,
  coefficients: hazus,
  check: ({ by_pgv, by_displacement, k }) => [by_pgv, by_displacement, k].flatMap(notNegative),
};
