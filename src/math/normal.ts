export function normalDensity(z: number): number {
  return Math.exp(-0.5 * z * z) / Math.sqrt(2 * Math.PI);
}

/** The standard normal distribution function, to about twelve digits in both tails. */
export function normalCdf(z: number): number {
  const x = Math.abs(z);
  if (x < 3) {
    let term = z;
    let sum = z;
    for (let n = 3; Math.abs(term) > 1e-17; n += 2) sum += term *= (z * z) / n;
    return 0.5 + normalDensity(z) * sum;
  }
  // Laplace's continued fraction for the tail, which the series above would lose to cancellation.
  let fraction = x;
  for (let n = 60; n >= 1; n--) fraction = x + n / fraction;
  const tail = normalDensity(x) / fraction;
  return z < 0 ? tail : 1 - tail;
}
