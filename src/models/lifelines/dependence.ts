import type { Model } from '../model.js';
import { aboveZero } from '../requirements.js';

const coefficients = { power_days: 14, bridge_days: 14, road_days: 7 };

export const stopgaps: Model<typeof coefficients> = {
  name: 'stopgaps',
  gives: 'The longest that water waits for power, for a bridge that carries a pipe, or for a road',
  citation: 'None',
  units: 'Days',
  range: 'By then a generator, a temporary pipe or another way in is taken to be found',
  standing: 'assumed',
  note: 'Round figures.',
  coefficients,
  check: aboveZero,
};
