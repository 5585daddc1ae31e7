import { placesOf, type Table } from '../table.js';
import { ByteSink } from './byte-sink.js';

const [COMMA, NEW_LINE] = Buffer.from(',\n');
const [TRUE, FALSE] = ['true', 'false'].map((text) => Buffer.from(text));
const NUMBER = /^[+-]?\d+(\.\d+)?$/;

/** Text as a CSV cell. An apostrophe keeps a spreadsheet from running it as a formula, whichever separator it assumes. */
function textCell(text: string): string {
  const safe = NUMBER.test(text) ? text : text.replace(/(^|[;\t\r\n])(?=[ "\u3000]{0,99}[=+\-@＝＋－＠])/g, "$1'");
  return /[",;\t\r\n]|^\s|\s$/.test(safe) ? `"${safe.replaceAll('"', '""')}"` : safe;
}

/** Without a byte-order mark Excel takes UTF-8 for the local code page. Plain ASCII needs none, and is left so. */
export function needsByteOrderMark({ columns }: Table): boolean {
  const isWide = (text: string | null): boolean => text !== null && /[^ -~\s]|\u3000/.test(text);
  return columns.some((column) => isWide(column.name) || (column.type === 'text' && column.values.some(isWide)));
}

export function* csvChunks({ columns, rowCount }: Table): Generator<Uint8Array> {
  const sink = new ByteSink();
  sink.text(`${columns.map(({ name }) => textCell(name)).join(',')}\n`);
  const writeRow = (row: number): void => {
    for (let i = 0; i < columns.length; i++) {
      const column = columns[i];
      if (column.type === 'text') {
        const text = column.values[row] ?? '';
        if (!sink.plainText(text)) sink.text(textCell(text));
      } else if (column.type === 'boolean') sink.copy(column.values[row] ? TRUE : FALSE);
      else {
        const value = column.values[row];
        if (Number.isFinite(value)) sink.decimal(value, placesOf(value, column.decimals));
      }
      sink.byte(i + 1 < columns.length ? COMMA : NEW_LINE);
    }
  };
  for (let row = 0; row < rowCount; row++) {
    writeRow(row);
    if (sink.isFull) yield sink.take();
  }
  yield sink.take();
}
