import { PART, type Shapes } from '../../geo/shapes.js';
import { placesOf, type Table } from '../table.js';
import { ByteSink } from './byte-sink.js';
import { DEGREE_PLACES, GEOMETRY_TYPES, geometryType, isReversed } from './geometry.js';

const [OPEN, CLOSE, COMMA, QUOTE, END_OBJECT] = Buffer.from('[],"}');
const [NULL, TRUE, FALSE, FEATURE, GEOMETRY] = [
  ...['null', 'true', 'false'],
  ...['\n{"type":"Feature","properties":{', '},"geometry":'],
].map((text) => Buffer.from(text));
const HEADS = GEOMETRY_TYPES.map((type) => Buffer.from(`{"type":"${type}","coordinates":`));

/** A FeatureCollection in WGS 84, one feature a line. */
export function* geojsonChunks({ name, rowCount, columns, shapes }: Table): Generator<Uint8Array> {
  const keys = columns.map((column, i) => Buffer.from(`${i === 0 ? '' : ','}${JSON.stringify(column.name)}:`));
  const sink = new ByteSink();
  sink.text(`{"type":"FeatureCollection","name":${JSON.stringify(name)},"features":[`);
  const writeRow = (row: number): void => {
    if (row > 0) sink.byte(COMMA);
    sink.copy(FEATURE);
    for (let i = 0; i < columns.length; i++) {
      const column = columns[i];
      sink.copy(keys[i]);
      if (column.type === 'text') writeText(sink, column.values[row]);
      else if (column.type === 'boolean') sink.copy(column.values[row] ? TRUE : FALSE);
      else {
        const value = column.values[row];
        if (Number.isFinite(value)) sink.decimal(value, placesOf(value, column.decimals));
        else sink.copy(NULL);
      }
    }
    sink.copy(GEOMETRY);
    if (shapes && shapes.partStart[row + 1] > shapes.partStart[row]) writeGeometry(sink, shapes, row);
    else sink.copy(NULL);
    sink.byte(END_OBJECT);
  };
  for (let row = 0; row < rowCount; row++) {
    writeRow(row);
    if (sink.isFull) yield sink.take();
  }
  sink.text('\n]}\n');
  yield sink.take();
}

function writeText(sink: ByteSink, text: string | null): void {
  if (text === null) return sink.copy(NULL);
  sink.byte(QUOTE);
  if (!sink.plainText(text)) sink.text(JSON.stringify(text).slice(1, -1));
  sink.byte(QUOTE);
}

function writeGeometry(sink: ByteSink, shapes: Shapes, row: number): void {
  const { partStart, partKind, vertexStart, xy } = shapes;
  const type = geometryType(shapes, row);
  const kind = type % 3;
  sink.copy(HEADS[type]);
  if (type >= 3) sink.byte(OPEN);
  for (let part = partStart[row], written = 0; part < partStart[row + 1]; part++) {
    if (Math.min(partKind[part], PART.ring) !== kind) continue;
    if (written++ > 0) sink.byte(COMMA);
    if (partKind[part] === PART.ring) sink.byte(OPEN);
    if (kind !== PART.point) sink.byte(OPEN);
    const first = vertexStart[part];
    const last = vertexStart[part + 1] - 1;
    const isBackward = isReversed(shapes, part);
    for (let v = first; v <= last; v++) {
      const at = 2 * (isBackward ? first + last - v : v);
      if (v > first) sink.byte(COMMA);
      sink.byte(OPEN);
      sink.decimal(xy[at], DEGREE_PLACES);
      sink.byte(COMMA);
      sink.decimal(xy[at + 1], DEGREE_PLACES);
      sink.byte(CLOSE);
    }
    if (kind !== PART.point) sink.byte(CLOSE);
    if (kind === PART.ring && partKind[part + 1] !== PART.hole) sink.byte(CLOSE);
  }
  if (type >= 3) sink.byte(CLOSE);
  sink.byte(END_OBJECT);
}
