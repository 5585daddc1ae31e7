import type { Model } from '../model.js';
import { within } from '../requirements.js';

const coefficients = { between_event_share: 0.28, uniform_sigma_log10: 0.23 };

export const residualSplit: Model<typeof coefficients> = {
  name: 'residual-split',
  gives: 'Share of the variance of shaking that all sites have in common',
  citation: 'After Boore, Stewart, Seyhan & Atkinson 2014, Earthq. Spectra 30(3), 1057-1085',
  units: 'Share of the variance of ln PGV; sigma in log10 units',
  range: 'Magnitude 5.5 and above',
  standing: 'assumed',
  note:
    'The share is that of Boore et al. for PGV (0.346 between events, 0.552 within), applied to the total sigma of ' +
    "other equations. Uniform shaking, when asked to vary, takes Si & Midorikawa's sigma near a crustal fault.",
  coefficients,
  check: (values) => within(0, 1, values),
};
