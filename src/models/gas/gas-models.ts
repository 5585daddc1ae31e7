import { normalCdf } from '../../math/normal.js';
import type { Model } from '../model.js';
import { aboveZero } from '../requirements.js';

const limits = { si_cms: 40, meter_g: 0.2 };

export const gasShutoff: Model<typeof limits> = {
  name: 'gas-shutoff',
  gives: 'The shaking at which a district regulator shuts, and at which a meter does',
  citation:
    'Yamazaki et al., "Super dense seismic monitoring and early damage assessment for a city gas network in Japan"',
  units: 'SI in cm/s; PGA in g',
  range: 'Tokyo and Taipei about 2000, where regulators were set to 30 or 40. Give your own',
  standing: 'sourced',
  note: 'That one regulator shuts its whole block is assumed.',
  coefficients: limits,
  check: aboveZero,
};

const rate = { most_per_km: 2.36, ln_median: 4.298, beta: 0.387 };

export const supreme2006: Model<typeof rate> = {
  name: 'supreme-2006',
  gives: 'Repairs to low-pressure gas pipes from SI',
  citation: 'Shimizu et al. 2006, Earthquake Spectra 22(1)',
  units: 'Repairs per km of screw-jointed steel; SI in cm/s',
  range: 'Kobe in 1995',
  standing: 'unverified',
  note: 'From memory. Its own factors were not found, so those of water pipes for material and liquefaction are assumed.',
  coefficients: rate,
  check: aboveZero,
};

export function gasRepairsPerKm(siCms: number, { most_per_km, ln_median, beta }: typeof rate): number {
  return siCms > 0 ? most_per_km * normalCdf((Math.log(siCms) - ln_median) / beta) : 0;
}
