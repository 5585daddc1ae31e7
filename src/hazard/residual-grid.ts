// Correlated residuals by circulant embedding (Dietrich & Newsam 1997): white noise on a torus, shaped in Fourier space.
import FFT from 'fft.js';
import type { Bounds } from '../geo/bounds.js';
import { type Plane, toMetres } from '../geo/plane.js';
import { sharedColumn } from '../math/columns.js';
import { randomStream } from '../math/random.js';
import { clamp, sum } from '../math/statistics.js';
import { withinEventCorrelation } from '../models/shaking/jayaram-baker-2009.js';

/** The cells on which the shaking of a field departs from its median. Plain data, for sending to threads. */
export interface ResidualGrid {
  plane: Plane;
  /** The south-west corner and the side of a cell, in metres. */
  west: number;
  south: number;
  cellM: number;
  columns: number;
  rows: number;
  /** The share of the variance that all cells have in common. */
  betweenShare: number;
  torusColumns: number;
  /** The standard deviation of each wave on the torus, row by row. */
  amplitudes: Float64Array;
}

/** At this many cells to the correlation range, neighbouring cells are correlated by 0.97. */
const CELLS_PER_RANGE = 100;
const MOST_CELLS = 128;
const LARGEST_TORUS = 512;
/** The share of the variance that may be lost to waves that a small torus cannot carry. */
const TOLERANCE = 0.002;

export function residualGrid(plane: Plane, area: Bounds, rangeKm: number, betweenShare: number): ResidualGrid {
  const corners = toMetres(plane, [
    area.west,
    area.south,
    area.east,
    area.south,
    area.west,
    area.north,
    area.east,
    area.north,
  ]);
  const [west, south] = [Math.min(corners[0], corners[4]), Math.min(corners[1], corners[3])];
  const [width, height] = [Math.max(corners[2], corners[6]) - west, Math.max(corners[5], corners[7]) - south];
  const cellM = Math.max((1000 * rangeKm) / CELLS_PER_RANGE, Math.max(width, height) / (MOST_CELLS - 1));
  const [columns, rows] = [width, height].map((side) => Math.floor(side / cellM) + 1);
  const around = (cells: number): number => 2 ** Math.ceil(Math.log2(Math.max(4, 2 * cells)));
  for (let [across, up] = [around(columns), around(rows)]; ;) {
    const power = spectrum(across, up, (cells) => withinEventCorrelation((cells * cellM) / 1000, rangeKm));
    const kept = power.map((value) => Math.max(0, value));
    const total = sum(kept);
    if (total - sum(power) < TOLERANCE * total || Math.min(across, up) >= LARGEST_TORUS) {
      const amplitudes = sharedColumn(Float64Array, kept.length);
      kept.forEach((value, wave) => (amplitudes[wave] = Math.sqrt(value / total)));
      return { plane, west, south, cellM, columns, rows, betweenShare, torusColumns: across, amplitudes };
    }
    if (across <= up) across *= 2;
    else up *= 2;
  }
}

function spectrum(across: number, up: number, correlation: (cells: number) => number): Float64Array {
  const values = new Float64Array(2 * across * up);
  for (let row = 0; row < up; row++) {
    for (let column = 0; column < across; column++) {
      values[2 * (row * across + column)] = correlation(
        Math.hypot(Math.min(column, across - column), Math.min(row, up - row)),
      );
    }
  }
  return fourier(across, up, across, up)(values).slice();
}

/** The real part of the 2D transform of complex values, in its first columns and rows. The result is overwritten. */
function fourier(across: number, up: number, columns: number, rows: number): (values: Float64Array) => Float64Array {
  const [alongRow, alongColumn] = [new FFT(across), new FFT(up)];
  const [rowOut, columnIn, columnOut] = [across, up, up].map((size) => new Float64Array(2 * size));
  const real = new Float64Array(columns * rows);
  return (values) => {
    for (let row = 0; row < up; row++) {
      const slice = values.subarray(2 * row * across, 2 * (row + 1) * across);
      alongRow.transform(rowOut, slice);
      slice.set(rowOut);
    }
    for (let column = 0; column < columns; column++) {
      for (let row = 0; row < up; row++) {
        columnIn[2 * row] = values[2 * (row * across + column)];
        columnIn[2 * row + 1] = values[2 * (row * across + column) + 1];
      }
      alongColumn.transform(columnOut, columnIn);
      for (let row = 0; row < rows; row++) real[row * columns + column] = columnOut[2 * row];
    }
    return real;
  };
}

/** The cell of each position, given as lon, lat, lon, lat. One beyond the grid takes the nearest. */
export function cellsOf({ plane, west, south, cellM, columns, rows }: ResidualGrid, lonLat: Float64Array): Uint32Array {
  const xy = toMetres(plane, lonLat);
  return new Uint32Array(xy.length / 2).map((_, i) => {
    const column = clamp(Math.floor((xy[2 * i] - west) / cellM), 0, columns - 1);
    return column + columns * clamp(Math.floor((xy[2 * i + 1] - south) / cellM), 0, rows - 1);
  });
}

/** Draws a field: a standard normal residual for each cell, from the seed and the field's number alone. */
export function residualSampler(grid: ResidualGrid, seed: number): (field: number) => Float64Array {
  const { amplitudes, torusColumns, betweenShare } = grid;
  const transform = fourier(torusColumns, amplitudes.length / torusColumns, grid.columns, grid.rows);
  const waves = new Float64Array(2 * amplitudes.length);
  const withinScale = Math.sqrt(1 - betweenShare);
  return (field) => {
    const random = randomStream(seed, 'shaking', field);
    const between = Math.sqrt(betweenShare) * random.normal();
    for (let i = 0; i < waves.length; i++) waves[i] = amplitudes[i >> 1] * random.normal();
    const residuals = transform(waves);
    for (let cell = 0; cell < residuals.length; cell++) residuals[cell] = between + withinScale * residuals[cell];
    return residuals;
  };
}
