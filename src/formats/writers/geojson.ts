import { cellOf, type Table } from '../table.js';
import { geometryOf } from './geometry.js';

const CHUNK_LENGTH = 1 << 18;

/** A FeatureCollection in WGS 84, one feature a line. */
export function* geojsonChunks({ name, rowCount, columns, shapes }: Table): Generator<string> {
  const keys = columns.map((column, i) => `${i === 0 ? '' : ','}${JSON.stringify(column.name)}:`);
  let text = `{"type":"FeatureCollection","name":${JSON.stringify(name)},"features":[`;
  for (let row = 0; row < rowCount; row++) {
    text += `${row === 0 ? '' : ','}\n{"type":"Feature","properties":{`;
    for (let i = 0; i < columns.length; i++) {
      const cell = cellOf(columns[i], row);
      text += keys[i] + (typeof cell === 'string' ? JSON.stringify(cell) : String(cell));
    }
    text += `},"geometry":${JSON.stringify(shapes ? geometryOf(shapes, row) : null)}}`;
    if (text.length < CHUNK_LENGTH) continue;
    yield text;
    text = '';
  }
  yield `${text}\n]}\n`;
}
