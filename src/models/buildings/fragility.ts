import { normalCdf } from '../../math/normal.js';
import { aboveZero, requireThat } from '../requirements.js';
import { type Period, shareBuiltBefore } from './age-mixture.js';
import { type Structure, STRUCTURES, type StructureShares } from './structure.js';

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

/** The part of a building, or of a stock, that follows one pair of curves. */
export interface FragilityShare {
  curves: AgeClass;
  share: number;
}

/** A row of a published table, with each curve as lambda and zeta. */
export function ageClass(from_year: number, collapse: [number, number], halfOrWorse: [number, number]): AgeClass {
  return {
    from_year,
    collapse: { lambda: collapse[0], zeta: collapse[1] },
    half_or_worse: { lambda: halfOrWorse[0], zeta: halfOrWorse[1] },
  };
}

export function checkFragility(fragility: Fragility): string[] {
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

/** The curves that apply to a building whose structure and age may each be a mixture. */
export function fragilityShares(
  structures: StructureShares,
  periods: readonly Period[],
  fragility: Fragility,
): FragilityShare[] {
  const total = STRUCTURES.reduce((sum, structure) => sum + (structures[structure] ?? 0), 0);
  return STRUCTURES.flatMap((structure) =>
    fragility[structure].map((curves, i, classes) => {
      const older = i === 0 ? 0 : shareBuiltBefore(curves.from_year, periods);
      const olderThanNext = i === classes.length - 1 ? 1 : shareBuiltBefore(classes[i + 1].from_year, periods);
      return { curves, share: ((structures[structure] ?? 0) / total) * (olderThanNext - older) };
    }),
  ).filter(({ share }) => share > 0);
}

export function damageChances(lnPgv: number, mixture: readonly FragilityShare[]): DamageChances {
  const chances = { collapse: 0, halfCollapse: 0 };
  for (const { curves, share } of mixture) {
    const collapse = exceedance(lnPgv, curves.collapse);
    chances.collapse += share * collapse;
    // Curves of unequal zeta cross far from their medians.
    chances.halfCollapse += share * Math.max(0, exceedance(lnPgv, curves.half_or_worse) - collapse);
  }
  return chances;
}

function exceedance(lnPgv: number, { lambda, zeta }: Curve): number {
  return normalCdf((lnPgv - lambda) / zeta);
}
