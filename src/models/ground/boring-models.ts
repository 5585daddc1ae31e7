import { clamp } from '../../math/statistics.js';
import type { Model } from '../model.js';
import { aboveZero, requireThat } from '../requirements.js';

const speeds = { clay: 100, sand: 80, softest: 50, most_n_clay: 25, most_n_sand: 50 };

export const jraShearSpeed: Model<typeof speeds> = {
  name: 'jra-shear-speed',
  gives: 'Shear-wave velocity of a layer from its blow count',
  citation: 'Japan Road Association, Specifications for Highway Bridges V',
  units: 'Vs in m/s is the factor times the cube root of N',
  range: 'N of 1 to 25 in clay and 1 to 50 in sand; the last layer of a boring is carried on to 30 m',
  standing: 'unverified',
  note: 'From memory.',
  coefficients: speeds,
  check: aboveZero,
};

export function shearSpeed(n: number, isFine: boolean, c: typeof speeds): number {
  return Math.max(
    c.softest,
    (isFine ? c.clay : c.sand) * Math.cbrt(clamp(n, 0, isFine ? c.most_n_clay : c.most_n_sand)),
  );
}

const usual = {
  water_table_m: 1,
  unit_weight_knm3: { clay: 15, silt: 17, sand: 18, gravel: 20, rock: 21 },
  fines_pct: { clay: 90, silt: 65, sand: 10, gravel: 0, rock: 0 },
};

export const usualSoil: Model<typeof usual> = {
  name: 'usual-soil',
  gives: 'Weight, fines and water table, where a boring states none',
  citation: 'None',
  units: 'kN/m³, percent and m',
  range: 'Alluvial lowland',
  standing: 'assumed',
  note: 'Round figures. A layer that names no soil is clay if over 80% of it is fines, silt if over 50%, and otherwise sand.',
  coefficients: usual,
  check: ({ unit_weight_knm3 }) =>
    Object.values(unit_weight_knm3).flatMap((weight) => requireThat(weight > 10, 'Soil must be heavier than water.')),
};

const areas = { pl: [0, 2.5, 10, 20], share: [0, 0.07, 0.18, 0.65] };

export const liquefiedShare: Model<typeof areas> = {
  name: 'liquefied-share',
  gives: 'Share of the ground that liquefies, from PL',
  citation: "After the Tokyo Metropolitan Government's damage estimate",
  units: 'Share of area',
  range: 'Japanese lowland',
  standing: 'unverified',
  note:
    'The 18% for PL of 5 to 15 was read at second hand; the 7% below and 65% above are from memory. Joining the ' +
    'classes by straight lines is assumed.',
  coefficients: areas,
  check: ({ pl, share }) =>
    requireThat(
      pl.length === share.length && share.every((one) => one >= 0 && one <= 1),
      'Give one share from 0 to 1 for each PL.',
    ),
};
