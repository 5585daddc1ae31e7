import type { Model } from '../model.js';
import { aboveZero, notNegative } from '../requirements.js';

const coefficients = {
  lane_m: 3,
  /** For each class: the whole width where lanes are not stated, and the sidewalk or shoulder on one side. */
  classes: {
    motorway: { width_m: 18, roadside_m: 1.5 },
    trunk: { width_m: 18, roadside_m: 3 },
    primary: { width_m: 15, roadside_m: 3 },
    secondary: { width_m: 12, roadside_m: 3 },
    tertiary: { width_m: 8, roadside_m: 1 },
    ramp: { width_m: 6, roadside_m: 1 },
    unclassified: { width_m: 5, roadside_m: 0.5 },
    residential: { width_m: 4.5, roadside_m: 0.5 },
    living_street: { width_m: 4, roadside_m: 0.5 },
    service: { width_m: 4, roadside_m: 0.5 },
    track: { width_m: 3, roadside_m: 0 },
    pedestrian: { width_m: 6, roadside_m: 0.5 },
    cycleway: { width_m: 2.5, roadside_m: 0 },
    footway: { width_m: 2, roadside_m: 0 },
    steps: { width_m: 2, roadside_m: 0 },
    path: { width_m: 1.5, roadside_m: 0 },
  },
};
export type StreetWidthCoefficients = typeof coefficients;
export type StreetClass = keyof StreetWidthCoefficients['classes'];

export const streetWidths: Model<StreetWidthCoefficients> = {
  name: 'street-widths',
  gives: 'Width of a street that states none, from its lanes and class',
  citation: 'Our choice',
  units: 'm, between the property lines',
  range: 'Japanese towns; streets elsewhere are often wider',
  standing: 'assumed',
  note: 'The gap between facing buildings bounds each estimate. A street with no class counts as residential.',
  coefficients,
  check: ({ lane_m, classes }) => [
    ...aboveZero({ lane_m }),
    ...Object.entries(classes).flatMap(([name, one]) => [
      ...aboveZero({ [`${name}.width_m`]: one.width_m }),
      ...notNegative({ [`${name}.roadside_m`]: one.roadside_m }),
    ]),
  ],
};

const MAIN_ROADS: readonly StreetClass[] = ['motorway', 'trunk', 'primary', 'secondary'];

/**
 * The width of one line of the map, sidewalks included.
 *
 * @param lanes NaN where not stated.
 */
export function estimatedWidthM(
  streetClass: StreetClass,
  lanes: number,
  oneway: boolean,
  c: StreetWidthCoefficients,
): number {
  const { width_m, roadside_m } = c.classes[streetClass];
  if (lanes > 0) return lanes * c.lane_m + 2 * roadside_m;
  // One direction of a main road has half of its lanes.
  return oneway && MAIN_ROADS.includes(streetClass) ? width_m / 2 + roadside_m : width_m;
}
