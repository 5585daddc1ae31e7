/** Building blocks for a model's `check`. Each gives one sentence for every value that fails. */

export function requireThat(holds: boolean, sentence: string): string[] {
  return holds ? [] : [sentence];
}

/** @example aboveZero({ range_km }) */
export function aboveZero(values: Record<string, number>): string[] {
  return requireOfEach(values, (value) => value > 0, 'above 0');
}

export function notNegative(values: Record<string, number>): string[] {
  return requireOfEach(values, (value) => value >= 0, '0 or more');
}

export function within(low: number, high: number, values: Record<string, number>): string[] {
  return requireOfEach(values, (value) => value >= low && value <= high, `from ${low} to ${high}`);
}

/** Shares of a whole. Thirds written as 0.333 pass. */
export function sumToOne(name: string, shares: readonly number[]): string[] {
  const total = shares.reduce((sum, share) => sum + share, 0);
  return [
    ...requireThat(Math.min(...shares) >= 0, `No share in ${name} may be negative.`),
    ...requireThat(Math.abs(total - 1) < 0.002, `The shares in ${name} must sum to 1, not ${+total.toFixed(4)}.`),
  ];
}

function requireOfEach(values: Record<string, number>, holds: (value: number) => boolean, wanted: string): string[] {
  return Object.entries(values).flatMap(([name, value]) =>
    requireThat(holds(value), `${name} must be ${wanted}, not ${value}.`),
  );
}
