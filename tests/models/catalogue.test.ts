import { expect, test } from 'vitest';
import { catalogue, modelSet } from '../../src/models/catalogue.js';
import { jayaramBaker2009 } from '../../src/models/shaking/jayaram-baker-2009.js';

test.each(catalogue)('$name passes its own checks, and its coefficients can be given back unchanged', (model) => {
  const models = modelSet({ [model.name]: JSON.parse(JSON.stringify(model.coefficients)) });
  expect(models.use(model)).toEqual(model.coefficients);
  expect(models.used()).toMatchObject([{ name: model.name, standing: model.standing, replaced: false }]);
});

test('a replaced coefficient is used, and makes the model assumed', () => {
  const models = modelSet({ 'jayaram-baker-2009': { range_km: 40 } });
  expect(models.use(jayaramBaker2009).range_km).toBe(40);
  expect(models.used()).toMatchObject([{ standing: 'assumed', replaced: true }]);
});

test.each([
  [{ 'moya-2021': {} }, 'Did you mean "moya-2020"?'],
  [{ 'jayaram-baker-2009': { range: 3 } }, 'Did you mean "range_km"?'],
  [{ 'jayaram-baker-2009': { range_km: 'far' } }, 'This is text, not a number'],
  [{ 'jayaram-baker-2009': { range_km: -1 } }, 'range_km must be from'],
  [{ 'debris-reach': { shedding_share: 16 } }, 'shedding_share must be from 0 to 1'],
  [{ 'moya-2020': { extent: { sigma_m: 0 } } }, 'sigma_m must be'],
  [{ 'street-widths': { classes: { path: { width_m: -1 } } } }, 'path.width_m must be above 0'],
])('%j is refused', (replacements, message) => {
  expect(() => modelSet(replacements)).toThrow(message);
});
