import type { Model } from '../model.js';
import { aboveZero } from '../requirements.js';
import type { EarthquakeType } from './ground-motion.js';

const coefficients = { constant: -3.49, magnitude: 0.91, length_over_width: 2, widest_crustal_km: 20 };
type Coefficients = typeof coefficients;

export const wellsCoppersmith1994: Model<Coefficients> = {
  name: 'wells-coppersmith-1994',
  gives: 'Size of a fault plane from magnitude',
  citation: 'Wells & Coppersmith 1994, Bull. Seismol. Soc. Am. 84(4), 974-1002',
  units: 'km',
  range: 'Crustal earthquakes of Mw 4.8 to 8.1; also applied to subduction earthquakes',
  standing: 'sourced',
  note:
    'Rupture area for all slip types, as OpenQuake states it. The shape (twice as long as wide, and in the crust ' +
    'at most 20 km wide) is assumed, and the range is unverified.',
  coefficients,
  check: ({ magnitude, length_over_width, widest_crustal_km }) =>
    aboveZero({ magnitude, length_over_width, widest_crustal_km }),
};

export interface FaultSize {
  lengthKm: number;
  widthKm: number;
}

/** The size of the plane. A side that is already known is kept, and the other makes up the area. */
export function faultSize(mw: number, type: EarthquakeType, known: Partial<FaultSize>, c: Coefficients): FaultSize {
  const areaKm2 = 10 ** (c.constant + c.magnitude * mw);
  const freeWidthKm =
    known.lengthKm === undefined ? Math.sqrt(areaKm2 / c.length_over_width) : areaKm2 / known.lengthKm;
  const widthKm = known.widthKm ?? Math.min(freeWidthKm, type === 'crustal' ? c.widest_crustal_km : Infinity);
  return { lengthKm: known.lengthKm ?? areaKm2 / widthKm, widthKm };
}
