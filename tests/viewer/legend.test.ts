import { expect, test, vi } from 'vitest';
import { graded, roundLimits } from '../../src/viewer/views/view.js';

vi.hoisted(() => vi.stubGlobal('navigator', { language: 'en' }));

test('values that hardly differ get few classes, and no two with one label', () => {
  const labelsOf = (limits) => graded(limits, (value) => value.toFixed(0)).styles.map(({ label }) => label);
  expect(labelsOf(roundLimits([86.9, 87.2, 87.6, 87.9, 88.1, 88.3]))).toEqual(['under 87', '87 to 88', '88 or more']);
  expect(labelsOf([94.9, 95.1, 95.2])).toEqual(['under 95', '95 or more']);
});
