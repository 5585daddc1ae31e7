import { type Column, numberColumn, probabilityColumn, type Table, textColumn } from '../formats/table.js';
import type { Netcdf } from '../formats/writers/netcdf.js';
import type { Bounds, Points } from '../geo/bounds.js';
import {
  cellsWithin,
  type Mesh,
  meshAround,
  meshCellsOf,
  meshCentres,
  meshCodes,
  meshShapes,
  meshWithin,
} from '../geo/mesh.js';
import { intensitiesOf } from '../hazard/medians.js';
import { type Shaking } from '../hazard/shaking.js';
import { sumsByGroup } from '../math/statistics.js';
import type { ModelSet } from '../models/model.js';
import { jmaClass } from '../models/shaking/jma-class.js';
import { noFindings } from '../problems/findings.js';
import { inputError } from '../problems/input-error.js';
import { counted } from '../problems/wording.js';

const MOST_CELLS = 2_000_000;

/** The cells of a box or, without one, those that hold anything of the study. */
export function meshOf(sizeM: number, bounds: Bounds | undefined, points: readonly Points[]): Mesh {
  const parts = 250 / sizeM;
  if (!bounds) return meshAround(parts, points);
  const isWithin = ({ lon, lat }: Points): boolean =>
    lon.some((x, i) => x >= bounds.west && x <= bounds.east && lat[i] >= bounds.south && lat[i] <= bounds.north);
  if (points.length > 0 && !points.some(isWithin))
    throw inputError(
      'mesh.bounds',
      'Nothing of the study lies within them.',
      'Give [west, south, east, north] of its area, or remove them.',
    );
  if (cellsWithin(parts, bounds) <= MOST_CELLS) return meshWithin(parts, bounds);
  const cause = `The area to map has ${counted(cellsWithin(parts, bounds), 'cell')}, and at most ${MOST_CELLS / 1e6} million are written.`;
  throw inputError('mesh.bounds', cause, 'Set it to a smaller [west, south, east, north].');
}

/** Amounts at some points, to be summed by cell. */
export interface MeshAmounts {
  points: Points;
  amounts: Record<string, Float64Array>;
}

/** The median shaking at the middle of each cell, and the sums of what is in it. */
export function meshColumns(
  mesh: Mesh,
  shaking: Shaking,
  all: readonly MeshAmounts[],
  models: ModelSet,
  findings = noFindings(),
): Column[] {
  const centres = meshCentres(mesh);
  // The middle of a cell may lie just off a map that covers everything in it.
  const sites = shaking.at(centres, { what: 'mesh', findings, mayLack: true });
  const sums = new Map<string, Float64Array>([['people', centres.lon.map(() => NaN)]]);
  for (const { points, amounts } of all) {
    const cells = meshCellsOf(mesh, points);
    // A cell with no building in the data may well have some, so its damage is unknown and not 0.
    const held = new Set(cells);
    for (const [name, values] of Object.entries(amounts)) {
      const more = sumsByGroup(
        values.map((value) => value || 0),
        cells,
        mesh.row.length,
      );
      if (!values.every(Number.isNaN))
        sums.set(
          name,
          more.map((amount, cell) =>
            name === 'people' || held.has(cell) ? amount + (sums.get(name)?.[cell] || 0) : NaN,
          ),
        );
    }
  }
  return [
    numberColumn('pga_gal', sites.median('pgaGal')),
    numberColumn('pgv_cms', sites.pgvCms),
    numberColumn('si_cms', sites.median('siCms')),
    numberColumn('jma_intensity', intensitiesOf(sites.median('intensityCms'), models), 3),
    probabilityColumn('p_liquefaction', sites.meanLiquefaction()),
    ...[...sums].map(([name, values]) => numberColumn(name, values, 4)),
  ];
}

export function meshTable(mesh: Mesh, columns: readonly Column[]): Table {
  const { lon, lat } = meshCentres(mesh);
  const intensity = columns.find(({ name }) => name === 'jma_intensity')?.values as Float64Array;
  const classes = textColumn(
    'jma_class',
    Array.from(intensity, (value) => (Number.isNaN(value) ? null : jmaClass(value))),
  );
  return {
    name: 'mesh',
    rowCount: lon.length,
    shapes: meshShapes(mesh),
    columns: [
      textColumn('code', meshCodes(mesh)),
      numberColumn('lon', lon, 7),
      numberColumn('lat', lat, 7),
      ...columns,
      classes,
    ],
  };
}

const UNITS: Record<string, string> = { gal: 'cm s-2', cms: 'cm s-1', t: 't', m3: 'm3' };
/** A grid may be this much emptier than the mesh before the cells are listed instead. */
const SPARE_CELLS = 4_000_000;

/** By the CF conventions: a grid of latitude and longitude or, if the cells are far apart, a list of points. */
export function meshNetcdf(mesh: Mesh, columns: readonly Column[], title: string): Netcdf {
  const { row, column, parts } = mesh;
  const [[south, north], [west, east]] = [row, column].map((cells) => [
    cells.reduce((a, b) => Math.min(a, b)),
    cells.reduce((a, b) => Math.max(a, b)),
  ]);
  const [rows, across] = [north - south + 1, east - west + 1];
  const isGrid = rows * across <= 2 * row.length + SPARE_CELLS;
  const run = (first: number, count: number): Int32Array => new Int32Array(count).map((_, i) => first + i);
  const { lon, lat } = meshCentres(isGrid ? { parts, row: run(south, rows), column: run(west, across) } : mesh);
  const axis = (
    name: string,
    standard_name: string,
    units: string,
    values: Float64Array,
  ): Netcdf['variables'][number] => ({
    name,
    dimensions: [isGrid ? name : 'cell'],
    attributes: { standard_name, units },
    isDouble: true,
    values: () => values,
  });
  return {
    dimensions: isGrid ? { lat: rows, lon: across } : { cell: row.length },
    attributes: { Conventions: 'CF-1.8', title, ...(!isGrid && { featureType: 'point' }) },
    variables: [
      axis('lat', 'latitude', 'degrees_north', lat),
      axis('lon', 'longitude', 'degrees_east', lon),
      ...columns.map(({ name, values }) => ({
        name,
        dimensions: isGrid ? ['lat', 'lon'] : ['cell'],
        attributes: { units: UNITS[name.split('_').at(-1) ?? ''] ?? '1', ...(!isGrid && { coordinates: 'lat lon' }) },
        values() {
          const out = new Float32Array(isGrid ? rows * across : row.length).fill(NaN);
          row.forEach((own, i) => (out[isGrid ? (own - south) * across + column[i] - west : i] = values[i] as number));
          return out;
        },
      })),
    ],
  };
}
