import { normalCdf } from '../../math/normal.js';
import { aboveZero, requireThat } from '../requirements.js';
import { type Period, shareBuiltBefore } from './age-mixture.js';
import type { Structure } from './structure.js';

/** P = Φ((ln PGV - lambda) / zeta), with surface PGV in cm/s. */
export interface Curve {
  lambda: number;
  zeta: number;
}

/** The curves of buildings from `from_year` until the next class begins. The first class also takes anything older. */
export interface AgeClass {
  from_year: number;
  collapse: Curve;
  half_or_worse: Curve;
}

export type Fragility = Record<Structure, AgeClass[]>;

export interface DamageChances {
  collapse: number;
  /** Half collapse and no worse. */
  halfCollapse: number;
}

/** A row of a published table, with each curve as lambda and zeta. */
export function ageClass(from_year: number, collapse: [number, number], halfOrWorse: [number, number]): AgeClass {
  return {
    from_year,
    collapse: { lambda: collapse[0], zeta: collapse[1] },
    half_or_worse: { lambda: halfOrWorse[0], zeta: halfOrWorse[1] },
  };
}

export function checkFragility(fragility: Partial<Fragility>): string[] {
  return Object.entries(fragility).flatMap(([structure, classes]) =>
    classes.flatMap(({ from_year, collapse, half_or_worse }, i) => [
      ...aboveZero({
        [`${structure}[${i}].collapse.zeta`]: collapse.zeta,
        [`${structure}[${i}].half_or_worse.zeta`]: half_or_worse.zeta,
      }),
      ...requireThat(
        half_or_worse.lambda <= collapse.lambda && collapse.lambda < 12,
        `In ${structure}[${i}], lambda is the natural logarithm of the median PGV, and that of collapse must be the larger.`,
      ),
      ...requireThat(i === 0 || from_year > classes[i - 1].from_year, `${structure} must list the oldest class first.`),
    ]),
  );
}

/** The share of a building's possible years that falls in each class, which are listed oldest first. */
export function ageShares<Class extends { from_year: number }>(
  classes: readonly Class[],
  periods: readonly Period[],
): [Class, number][] {
  const before = (i: number): number =>
    i === 0 ? 0 : i === classes.length ? 1 : shareBuiltBefore(classes[i].from_year, periods);
  return classes.map((one, i): [Class, number] => [one, before(i + 1) - before(i)]).filter(([, share]) => share > 0);
}

/** `strength` is in the units of lambda: the logarithm of PGV, for most models. */
export function damageChances(strength: number, curves: AgeClass): DamageChances {
  const [collapse, halfOrWorse] = [curves.collapse, curves.half_or_worse].map(({ lambda, zeta }) =>
    normalCdf((strength - lambda) / zeta),
  );
  // Curves of unequal zeta cross far from their medians.
  return { collapse, halfCollapse: Math.max(0, halfOrWorse - collapse) };
}
