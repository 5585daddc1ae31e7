// Relations that give one measure of shaking from another, for a source that lacks it.
import type { Model } from '../model.js';
import { aboveZero, within } from '../requirements.js';

export const tongYamazaki1996: Model<{
  intensity_constant: number;
  intensity_per_log_pga: number;
  si_over_pgv: number;
}> = {
  name: 'tong-yamazaki-1996',
  gives: 'PGA from JMA intensity, and SI value from PGV',
  citation: 'Tong & Yamazaki 1996; Tong et al. 1994',
  units: 'PGA in gal; SI and PGV in cm/s',
  range: 'Japanese records; PGA scatters widely about it',
  standing: 'unverified',
  note: 'From memory. It is used only where the shaking is not given in the measure that is needed.',
  coefficients: { intensity_constant: 0.59, intensity_per_log_pga: 1.89, si_over_pgv: 1.18 },
  check: ({ intensity_per_log_pga, si_over_pgv }) => aboveZero({ intensity_per_log_pga, si_over_pgv }),
};

export const hazusSpectrum: Model<{ sa03_over_pga: number; velocity_factor: number }> = {
  name: 'hazus-spectrum',
  gives: 'Spectral acceleration at 0.3 s from PGA, and at 1 s from PGV',
  citation: 'FEMA, Hazus Earthquake Model Technical Manual',
  units: 'Sa(0.3) = 2.5 PGA; Sa(1.0) = 1.65 x 2π x PGV',
  range: 'A standard shape, for 5% damping',
  standing: 'unverified',
  note: 'From memory.',
  coefficients: { sa03_over_pga: 2.5, velocity_factor: 1.65 },
  check: aboveZero,
};

export const matsuokaMidorikawa1994: Model<{ exponent: number }> = {
  name: 'matsuoka-midorikawa-1994',
  gives: 'Amplification of PGA from Vs30, between stations',
  citation: 'Matsuoka & Midorikawa 1994',
  units: 'PGA falls with this power of Vs30',
  range: 'Vs30 of 100 to 1,500 m/s; linear',
  standing: 'sourced',
  note: 'Read at second hand.',
  coefficients: { exponent: 0.47 },
  check: (values) => within(0, 2, values),
};
