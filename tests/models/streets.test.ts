import { expect, test } from 'vitest';
import { randomStream } from '../../src/math/random.js';
import { blockOnlyTogether, blocksAlone } from '../../src/models/streets/debris-reach.js';
import { ieda1997, iedaBlockage } from '../../src/models/streets/ieda-1997.js';
import { debrisExtent, moya2020 } from '../../src/models/streets/moya-2020.js';
import { tokyo2022, tokyoBlockage } from '../../src/models/streets/tokyo-2022.js';

const kobe = { collapseShare: 0.3, storeys: 2, density: 0.6, woodShare: 0.8, shareBefore1950: 0.2 };
const ieda = (changes, spareM = 1.5) => iedaBlockage({ ...kobe, ...changes }, spareM, 50, ieda1997.coefficients);

test("Ieda's formula gives its worked value, and falls as the street widens", () => {
  expect(ieda({})).toBeCloseTo(0.3987, 4);
  expect([2, 4, 7].map((spareM) => ieda({ collapseShare: 0.2 }, spareM))).toEqual(
    [0.283, 0.119, 0.033].map((p) => expect.closeTo(p, 3)),
  );
});

test("Ieda's formula is guarded at its edges", () => {
  expect(ieda({ collapseShare: 0, storeys: 10 })).toBe(0);
  expect(ieda({ collapseShare: 0.1, storeys: 1 })).toBe(0);
  expect(ieda({ shareBefore1950: 0 })).toBeGreaterThan(0.1);
  expect(ieda({ woodShare: 1, shareBefore1950: 1 }, 0)).toBe(1);
});

test("Tokyo's lines give blockage by class of width, and none without damage or from 13 m", () => {
  const blockage = (rate, width) => tokyoBlockage(rate, width, tokyo2022.coefficients);
  expect([3, 3.5, 5.5, 13].map((width) => blockage(0.2, width))).toEqual(
    [0.37863, 0.20217, 0.029554, 0].map((p) => expect.closeTo(p, 5)),
  );
  expect([blockage(0, 3), blockage(0.01, 8), blockage(1, 3)]).toEqual([0, 0, 1]);
});

test('a 7 m house spills 93 times in 100, by 3.27 m', () => {
  expect(debrisExtent(7, moya2020.coefficients)).toMatchObject({
    pSpills: expect.closeTo(0.926, 3),
    meanM: expect.closeTo(3.27),
  });
});

test.each([0.5, 3, 6])('debris from both sides takes a spare %d m as often as a simulation finds', (spareM) => {
  const share = { shedding_share: 0.7 };
  const [a, b] = [
    [7, 0.5],
    [10, 1.2],
  ].map(([heightM, setbackM]) => ({ ...debrisExtent(heightM, moya2020.coefficients), setbackM }));
  const random = randomStream('debris');
  const depth = (one) =>
    random.uniform() < 0.7 * one.pSpills ? Math.max(0, one.meanM + one.sigmaM * random.normal() - one.setbackM) : 0;
  let blocked = 0;
  for (let i = 0; i < 400_000; i++) blocked += Number(depth(a) + depth(b) > spareM);
  const ours =
    1 -
    (1 - blocksAlone(a, spareM, share)) * (1 - blocksAlone(b, spareM, share)) +
    blockOnlyTogether(a, b, spareM, share);
  expect(Math.abs(ours - blocked / 400_000)).toBeLessThan(0.004);
});
