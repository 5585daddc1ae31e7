// Kato & Nojima, "Modeling post-earthquake lifeline serviceability based on recent earthquake damage in Japan".
import { gammaCdf } from '../../math/gamma.js';
import { clamp } from '../../math/statistics.js';
import type { Model } from '../model.js';
import { aboveZero, requireThat, within } from '../requirements.js';

export const UTILITIES = ['power', 'water', 'gas'] as const;
export type Utility = (typeof UTILITIES)[number];

/** Each day to 30, and then ever more sparsely to ten years. */
export const OUTAGE_DAYS = [
  0,
  0.25,
  0.5,
  ...Array.from({ length: 30 }, (_, i) => i + 1),
  ...Array.from({ length: 51 }, (_, i) => Math.round(30 * 1.1 ** (i + 1))),
];

/** The mean and the deviation of the time without service are quadratics in intensity, in units of `days_per_unit`. */
export interface OutageCurve {
  b0: number;
  b1: number;
  mean: number[];
  deviation: number[];
  days_per_unit: number;
  /** The intensities that the quadratics are held within. */
  limits: number[];
}

const curves: Record<Utility, OutageCurve> = {
  power: {
    b0: -19.72,
    b1: 3.75,
    mean: [1067.96, -409.76, 39.69],
    deviation: [498.84, -197.84, 20.3],
    days_per_unit: 1 / 24,
    limits: [5.2, 7],
  },
  water: {
    b0: -26.98,
    b1: 4.72,
    mean: [228.93, -89.82, 9.04],
    deviation: [-167.9, 53.87, -4.04],
    days_per_unit: 1,
    limits: [5, 7],
  },
  gas: {
    b0: -25.08,
    b1: 4.28,
    mean: [-56.03, 2.25, 2.49],
    deviation: [-237.67, 83.87, -6.84],
    days_per_unit: 1,
    limits: [5, 7],
  },
};

const quadratic = ([constant, linear, square]: readonly number[], x: number): number =>
  constant + x * (linear + x * square);

export const nojimaOutage: Model<typeof curves> = {
  name: 'nojima-2003',
  gives: 'Who loses power, water and gas, and for how long, from intensity alone',
  citation: 'Nojima & Sugito 2003, J. JSCE 724; Kato & Nojima, equations 1 to 6',
  units: 'JMA intensity; hours for power, and otherwise days',
  range: 'Kobe in 1995. Smaller disasters recovered sooner, and gas is shut off by other rules today',
  standing: 'unverified',
  note: 'The form was read in Kato & Nojima, who print no coefficients. These are from memory, and the limits are assumed.',
  coefficients: curves,
  check: (all) =>
    Object.entries(all).flatMap(([name, { mean, deviation, limits, days_per_unit }]) => {
      const intensities = Array.from({ length: 21 }, (_, i) => limits[0] + (i * (limits[1] - limits[0])) / 20);
      const isSound =
        limits.length === 2 &&
        limits[0] <= limits[1] &&
        [mean, deviation].every((own) => own.length === 3 && intensities.every((at) => quadratic(own, at) > 0));
      return [
        ...aboveZero({ days_per_unit }),
        ...requireThat(
          isSound,
          `For ${name}, mean and deviation need three numbers each, and must be above 0 between the two limits.`,
        ),
      ];
    }),
};

export interface DisasterScale {
  /** Of the people in JMA 6 lower. Those in 6 upper or more have the rest. */
  weight_6l: number;
  lambda: number;
}

export const katoNojimaScale: Model<Record<Utility, DisasterScale>> = {
  name: 'kato-nojima-scale',
  gives: 'How much sooner service returns after a smaller disaster',
  citation: 'Kato & Nojima, equations 8 to 12 and Table 1',
  units: 'Ratio of times',
  range: 'Fitted to five earthquakes in Japan. The paper leaves gas out, so its lambda is 0',
  standing: 'sourced',
  note: "The paper does not print Kobe's exposure, so the study must give it.",
  coefficients: {
    power: { weight_6l: 0.317, lambda: 0.773 },
    water: { weight_6l: 0.015, lambda: 0.511 },
    gas: { weight_6l: 0.5, lambda: 0 },
  },
  check: (all) =>
    Object.values(all).flatMap(({ weight_6l, lambda }) => [
      ...within(0, 1, { weight_6l }),
      ...within(0, 5, { lambda }),
    ]),
};

export interface PeopleExposed {
  people_6l: number;
  /** Or more. */
  people_6u: number;
}

/** With nobody in 6 lower the paper's ratio is 0, and every outage would end at once. Its data go down to about this. */
export const LEAST_SCALE = 0.1;

export function scaleRatio(own: PeopleExposed, reference: PeopleExposed, { weight_6l, lambda }: DisasterScale): number {
  const [index, ofReference] = [own, reference].map(
    ({ people_6l, people_6u }) => weight_6l * people_6l + (1 - weight_6l) * people_6u,
  );
  return (index / ofReference) ** lambda;
}

export function firstOutage(intensity: number, { b0, b1 }: OutageCurve): number {
  return 1 / (1 + Math.exp(-b0 - b1 * intensity));
}

/** The gamma distribution of the days without service, of those who lose it. */
export function outageTime(
  intensity: number,
  { mean, deviation, days_per_unit, limits }: OutageCurve,
  ratio = 1,
): { shape: number; scaleDays: number } {
  const [mu, sigma] = [mean, deviation].map((own) => quadratic(own, clamp(intensity, limits[0], limits[1])));
  return { shape: (mu / sigma) ** 2, scaleDays: (ratio * days_per_unit * sigma * sigma) / mu };
}

/** Of those who lose service, the share still without it on a day. */
export function stillWithout(day: number, { shape, scaleDays }: ReturnType<typeof outageTime>): number {
  return 1 - gammaCdf(day / scaleDays, shape);
}
