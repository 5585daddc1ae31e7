import type { Model } from '../model.js';
import { aboveZero, notNegative, requireThat, within } from '../requirements.js';

const shares = { shaking: 0.2, ground_failure: 0.8 };

export const breakShares: Model<typeof shares> = {
  name: 'break-shares',
  gives: 'The share of repairs that are breaks and not leaks',
  citation: 'FEMA, Hazus Earthquake Model Technical Manual',
  units: 'Share',
  range: "JWWA's rate has no separate part for ground failure, so all of it counts as shaking",
  standing: 'sourced',
  note: 'Read in OpenSRA.',
  coefficients: shares,
  check: (values) => within(0, 1, values),
};

const leaks = {
  hole_share_of_diameter: 0.25,
  discharge_coefficient: 0.75,
  least_pressure_m: 3.52,
  required_pressure_m: 14.06,
};

export const wntrHydraulics: Model<typeof leaks> = {
  name: 'wntr-hydraulics',
  gives: 'The flow from a leak, and the pressure that demand needs',
  citation: "Klise et al. 2017, and WNTR's earthquake example",
  units: 'Pressure in m of water',
  range: "One moment, at the start of the model's day, with breaks shut off and tanks at their first level",
  standing: 'sourced',
  note: "The hole is that of the example's major leak, which occurs at the repair rate. A model's own pressures for demand come first.",
  coefficients: leaks,
  check: ({ least_pressure_m: least, required_pressure_m: required, ...rest }) => [
    ...within(0, 1, rest),
    ...requireThat(
      least >= 0 && required >= least + 0.1,
      'required_pressure_m must be above least_pressure_m, and that 0 or more.',
    ),
  ],
};

/** Litres a second at a pressure of 1 m. The flow grows with the root of the pressure. */
export function leakCoefficient(diameterMm: number, c: typeof leaks): number {
  const holeM2 = (Math.PI / 4) * ((c.hole_share_of_diameter * diameterMm) / 1000) ** 2;
  return 1000 * c.discharge_coefficient * holeM2 * Math.sqrt(2 * 9.81);
}

const use = { m3_per_day: 0.757 };

export const waterPerPerson: Model<typeof use> = {
  name: 'water-per-person',
  gives: 'People from demand, where nothing else says where they are',
  citation: 'WNTR',
  units: 'm³ a day',
  range: 'All uses in the United States. Japan uses less than half of this',
  standing: 'checked',
  note: "Reproduces WNTR's 79,000 people for Net3.",
  coefficients: use,
  check: aboveZero,
};

const curve = { scale: 0.307, exponent: 1.17 };

export const kawakami1996: Model<typeof curve> = {
  name: 'kawakami-1996',
  gives: 'The share of customers without water on the next day',
  citation: 'Kawakami 1996, as in Tokyo Metropolitan Government 2022, p. 392',
  units: 'Share; repairs per km',
  range: 'Whole Japanese networks, minor pipes included',
  standing: 'sourced',
  note: "Read in Tokyo's report.",
  coefficients: curve,
  check: aboveZero,
};

export function kawakamiOutage(repairsPerKm: number, { scale, exponent }: typeof curve): number {
  return 1 / (1 + scale * repairsPerKm ** -exponent);
}

const work = {
  break_days: { main: 2, minor: 0.5 },
  main_from_mm: 400,
  leak_share: 0.5,
  isolation_hours: 1,
  people_per_crew: 20_000,
  tank_days: 1,
};
export type PipeWork = typeof work;

export const pipeWork: Model<PipeWork> = {
  name: 'pipe-work',
  gives: 'How long a crew takes to shut off and mend a pipe',
  citation: 'Tokyo Metropolitan Government 2022, p. 393; FEMA, Hazus Earthquake Model Technical Manual',
  units: 'Days for each repair',
  range: 'Crews start at once, and lose no time to travel or to finding leaks',
  standing: 'assumed',
  note: "Days for a break were read in Tokyo's report. Half of that for a leak, and the number of crews, are Hazus's from memory. The time to isolate, and that a tank with no inflow lasts a day, are assumed.",
  coefficients: work,
  check: ({ break_days, tank_days, ...rest }) => [
    ...aboveZero({ ...break_days, ...rest }),
    ...notNegative({ tank_days }),
  ],
};

const service = { length_m: 5, diameter_mm: 20 };

export const servicePipes: Model<typeof service> = {
  name: 'service-pipes',
  gives: 'The pipe from the street to each household',
  citation: 'After Ogawa & Sekine, who count one for each customer',
  units: 'm and mm',
  range: "The rate of the study's model for PVC, which was not fitted to such small pipe",
  standing: 'assumed',
  note: 'The paper gives no length or material.',
  coefficients: service,
  check: aboveZero,
};
