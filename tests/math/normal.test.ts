import { expect, test } from 'vitest';
import { normalCdf } from '../../src/math/normal.js';

// From scipy.stats.norm.cdf.
test.each([
  [-8.3, 5.2055697448902465e-17],
  [-5.9921, 1.0357423786463448e-9],
  [-4.0078, 3.064349282860059e-5],
  [-2.99, 0.0013948872354922468],
  [-0.0078, 0.4968882817657237],
  [0, 0.5],
  [1.2345, 0.8914916766373298],
  [5.999, 0.9999999990073182],
])('the normal distribution at %d', (z, p) => {
  expect(Math.abs(normalCdf(z) / p - 1)).toBeLessThan(2e-12);
});
