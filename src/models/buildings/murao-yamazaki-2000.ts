import type { Model } from '../model.js';
import { ageClass, checkFragility, type Fragility } from './fragility.js';

const oldestWood = ageClass(0, [4.36, 0.411], [3.66, 0.674]);

export const muraoYamazaki2000: Model<Fragility> = {
  name: 'murao-yamazaki-2000',
  gives: 'Collapse and half collapse of buildings by structure and age',
  citation: 'Murao & Yamazaki 2000, J. Struct. Constr. Eng. AIJ 527, 189-196',
  units: 'Probability; surface PGV in cm/s',
  range: 'Buildings of Kobe in 1995; later ones take the curves of 1982 to 1994',
  standing: 'sourced',
  note:
    'Read at second hand. Collapse is the loss grade of a damage certificate, and many such buildings stay ' +
    'standing. The paper has no masonry: giving it the curves of the oldest wood is assumed.',
  coefficients: {
    wood: [
      oldestWood,
      ageClass(1952, [4.44, 0.353], [3.97, 0.49]),
      ageClass(1962, [4.45, 0.342], [4.02, 0.456]),
      ageClass(1972, [4.73, 0.378], [4.25, 0.395]),
      ageClass(1982, [5.12, 0.496], [4.61, 0.474]),
    ],
    light_steel: [
      ageClass(0, [4.7, 0.55], [4.41, 0.504]),
      ageClass(1972, [5.82, 0.972], [4.95, 0.855]),
      ageClass(1982, [6.19, 1.101], [5.28, 0.865]),
    ],
    steel: [
      ageClass(0, [4.64, 0.619], [4.25, 0.712]),
      ageClass(1972, [4.97, 0.49], [4.49, 0.549]),
      ageClass(1982, [5.64, 0.731], [5.01, 0.733]),
    ],
    rc: [
      ageClass(0, [5.12, 0.646], [4.72, 0.691]),
      ageClass(1972, [5.33, 0.575], [4.85, 0.612]),
      ageClass(1982, [6.0, 0.789], [5.33, 0.789]),
    ],
    masonry: [oldestWood],
  },
  check: checkFragility,
};
