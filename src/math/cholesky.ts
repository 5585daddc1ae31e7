/** The lower factor of a symmetric positive definite matrix, row by row in one array. Made for many small systems. */
export function cholesky(size: number, entry: (row: number, column: number) => number): Float64Array {
  const lower = new Float64Array(size * size);
  for (let i = 0; i < size; i++) {
    for (let j = 0; j <= i; j++) {
      let rest = entry(i, j);
      for (let k = 0; k < j; k++) rest -= lower[i * size + k] * lower[j * size + k];
      lower[i * size + j] = i === j ? Math.sqrt(Math.max(rest, 1e-12)) : rest / lower[j * size + j];
    }
  }
  return lower;
}

/** Turns the right-hand side into the solution, in place. */
export function solveCholesky(lower: Float64Array, values: Float64Array): Float64Array {
  const size = values.length;
  for (let i = 0; i < size; i++) {
    for (let k = 0; k < i; k++) values[i] -= lower[i * size + k] * values[k];
    values[i] /= lower[i * size + i];
  }
  for (let i = size - 1; i >= 0; i--) {
    for (let k = i + 1; k < size; k++) values[i] -= lower[k * size + i] * values[k];
    values[i] /= lower[i * size + i];
  }
  return values;
}
