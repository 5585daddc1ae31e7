import type { Model } from '../model.js';
import { ageClass, checkFragility, type Fragility } from './fragility.js';

const oldestWood = ageClass(0, [4.27, 0.501], [3.91, 0.591]);

export const yamaguchiYamazaki2000: Model<Fragility> = {
  name: 'yamaguchi-yamazaki-2000',
  gives: 'Heavy and moderate damage of buildings by structure and age',
  citation: 'Yamaguchi & Yamazaki 2000, 12th World Conf. Earthq. Eng., paper 2451, Tables 3 and 4',
  units: 'Probability; surface PGV in cm/s',
  range: 'Buildings damaged in the Kobe earthquake of 1995; later ones take the curves of 1982 to 1994',
  standing: 'sourced',
  note:
    'Read at second hand. Heavy damage is taken as collapse and moderate as half collapse. Steel has no age ' +
    'classes, and light steel is prefabricated. Giving masonry the curves of the oldest wood is assumed.',
  coefficients: {
    wood: [
      oldestWood,
      ageClass(1952, [4.48, 0.525], [4.08, 0.555]),
      ageClass(1962, [4.52, 0.493], [4.12, 0.489]),
      ageClass(1972, [4.75, 0.48], [4.3, 0.446]),
      ageClass(1982, [5.32, 0.599], [4.76, 0.629]),
    ],
    light_steel: [ageClass(0, [6.23, 1.05], [5.2, 0.747])],
    steel: [ageClass(0, [5.6, 0.824], [4.97, 0.784])],
    rc: [
      ageClass(0, [5.46, 0.789], [4.97, 0.825]),
      ageClass(1972, [5.64, 0.876], [5.06, 0.887]),
      ageClass(1982, [7.89, 1.73], [5.73, 1.04]),
    ],
    masonry: [oldestWood],
  },
  check: checkFragility,
};
