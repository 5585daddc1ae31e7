import type { Model } from '../model.js';
import { within } from '../requirements.js';

const coefficients = { storey_m: 3, roof_m: 1.5, usual_storeys: 2 };
export type StoreyHeight = typeof coefficients;

export const storeyHeight: Model<StoreyHeight> = {
  name: 'storey-height',
  gives: 'Storeys from height, and height from storeys',
  citation: 'None',
  units: 'Height to the top of the roof in m',
  range: 'Houses and flats; offices and halls have taller storeys, so theirs are overcounted',
  standing: 'assumed',
  note: 'Round figures, chosen to fit the heights and storeys of 2,500 buildings in Arakawa, Tokyo.',
  coefficients,
  check: ({ storey_m, roof_m, usual_storeys }) => [
    ...within(2, 10, { storey_m }),
    ...within(0, 10, { roof_m }),
    ...within(1, 100, { usual_storeys }),
  ],
};

export function storeysFromHeight(heightM: number, { storey_m, roof_m }: StoreyHeight): number {
  return Math.max(1, Math.round((heightM - roof_m) / storey_m));
}

export function heightFromStoreys(storeys: number, { storey_m, roof_m }: StoreyHeight): number {
  return roof_m + storey_m * storeys;
}
