import type { Model } from '../model.js';
import { aboveZero } from '../requirements.js';
import type { EarthquakeType } from './ground-motion.js';

/** Mw = slope Mj + constant. */
type Conversion = Record<EarthquakeType, { slope: number; constant: number }>;

export const takemura1990: Model<Conversion> = {
  name: 'takemura-1990',
  gives: 'Moment magnitude from JMA magnitude, and back',
  citation: 'After Takemura 1990',
  units: 'Mw and Mj',
  range: 'Japanese earthquakes up to about Mj 8, where Mj saturates',
  standing: 'unverified',
  note:
    'The crustal relation was read at second hand. Its attribution, and Mw = Mj for subduction earthquakes, ' +
    'are from memory.',
  coefficients: {
    crustal: { slope: 0.78, constant: 1.08 },
    interplate: { slope: 1, constant: 0 },
    intraslab: { slope: 1, constant: 0 },
  },
  check: (types) => Object.entries(types).flatMap(([type, { slope }]) => aboveZero({ [`${type}.slope`]: slope })),
};

export function mwFromMj(mj: number, type: EarthquakeType, conversion: Conversion): number {
  return conversion[type].slope * mj + conversion[type].constant;
}

export function mjFromMw(mw: number, type: EarthquakeType, conversion: Conversion): number {
  return (mw - conversion[type].constant) / conversion[type].slope;
}
