import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { packageFile } from '../formats/package-file.js';
import { cellOf, type Table } from '../formats/table.js';
import { boundsOf } from '../geo/bounds.js';
import type { Shapes } from '../geo/shapes.js';
import type { PackedShapes, PackedTable, ReportData } from './report-data.js';
import type { Outcome } from './run.js';

/** A browser cannot draw more footprints or cells than this with ease. */
const MOST_POLYGONS = 150_000;
/** Steps of about 10 cm. */
const UNITS_PER_DEGREE = 1e6;

function packShapes({ count, partStart, partKind, vertexStart, xy }: Shapes): PackedShapes {
  const steps: number[] = [];
  const last = [0, 0];
  for (let row = 0; row < count; row++) {
    steps.push(partStart[row + 1] - partStart[row]);
    for (let part = partStart[row]; part < partStart[row + 1]; part++) {
      steps.push(partKind[part], vertexStart[part + 1] - vertexStart[part]);
      for (let i = 2 * vertexStart[part]; i < 2 * vertexStart[part + 1]; i++) {
        const units = Math.round(xy[i] * UNITS_PER_DEGREE);
        steps.push(units - last[i % 2]);
        last[i % 2] = units;
      }
    }
  }
  return { unitsPerDegree: UNITS_PER_DEGREE, steps };
}

function packTable({ name, rowCount, columns, shapes }: Table): PackedTable {
  const drawn = columns.filter((column) => !shapes || !['lon', 'lat'].includes(column.name));
  return {
    name,
    rowCount,
    shapes: shapes && packShapes(shapes),
    columns: drawn.map((column) => {
      // Four places are more than a page can show.
      const short = column.type === 'number' ? { ...column, decimals: Math.min(4, column.decimals ?? 4) } : column;
      const values = Array.from({ length: rowCount }, (_, row) => cellOf(short, row));
      return {
        name: column.name,
        type: column.type,
        values: values.map((cell) => (typeof cell === 'boolean' ? Number(cell) : cell)),
      };
    }),
  };
}

export function reportData({ summary, tables, town, evacuations }: Outcome): ReportData {
  const isTooLarge = ({ name, rowCount }: Table): boolean =>
    (name === 'buildings' || name === 'mesh') && rowCount > MOST_POLYGONS;
  // Streets often run on far beyond the buildings.
  const { west, south, east, north } = town.buildings ? boundsOf(town.buildings.shapes.xy) : town.area;
  return {
    summary,
    view: [west, south, east, north],
    tables: tables.filter((table) => !isTooLarge(table)).map(packTable),
    leftOut: tables.filter(isTooLarge).map(({ name }) => name),
    routes: Object.fromEntries(
      evacuations.map(({ mode, shortest, safest }) => [
        mode.name,
        { shortest: [...shortest.link], safest: [...safest.link] },
      ]),
    ),
    backdrop: Object.fromEntries(
      Object.entries(town.backdrop).flatMap(([name, shapes]) => (shapes ? [[name, packShapes(shapes)]] : [])),
    ),
  };
}

/** One page that holds its code and its data, and whose policy forbids every request. */
export function* reportChunks(outcome: Outcome): Generator<string> {
  const [script, style] = ['js', 'css'].map((extension) =>
    readFileSync(packageFile(`dist/viewer.${extension}`), 'utf8'),
  );
  const hash = createHash('sha256').update(script).digest('base64');
  const policy = `default-src 'none'; script-src 'sha256-${hash}' blob:; worker-src blob: data:; connect-src blob:; style-src 'unsafe-inline'; img-src data: blob:; base-uri 'none'; form-action 'none'`;
  const title = outcome.summary.name.replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
  yield `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${policy}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<link rel="icon" href="data:,">
<title>${title} · tsunagi</title>
<style>${style}</style>
<div id="app"><noscript>This report needs JavaScript. The same results are in the CSV files beside it.</noscript></div>
<script id="data" type="application/octet-stream">`;
  // Base64 cannot end the element, whatever the names in the data are.
  yield gzipSync(JSON.stringify(reportData(outcome)), { level: 4 }).toString('base64');
  yield `</script>\n<script type="module">${script}</script>\n</html>\n`;
}
