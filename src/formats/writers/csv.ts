import { cellOf, type Column, type Table } from '../table.js';

const CHUNK_LENGTH = 1 << 18;
const NUMBER = /^[+-]?\d+(\.\d+)?$/;

/** Text as a CSV cell. An apostrophe keeps a spreadsheet from running it as a formula, whichever separator it assumes. */
function textCell(text: string): string {
  const safe = NUMBER.test(text) ? text : text.replace(/(^|[;\t\r\n])(?=[ "\u3000]{0,99}[=+\-@＝＋－＠])/g, "$1'");
  return /[",;\t\r\n]|^\s|\s$/.test(safe) ? `"${safe.replaceAll('"', '""')}"` : safe;
}

function cellWriter(column: Column): (row: number) => string {
  if (column.type === 'text') return (row) => textCell(column.values[row] ?? '');
  return (row) => String(cellOf(column, row) ?? '');
}

/** Without a byte-order mark Excel takes UTF-8 for the local code page. Plain ASCII needs none, and is left so. */
export function needsByteOrderMark({ columns }: Table): boolean {
  const isWide = (text: string | null): boolean => text !== null && /[^ -~\s]|\u3000/.test(text);
  return columns.some((column) => isWide(column.name) || (column.type === 'text' && column.values.some(isWide)));
}

export function* csvChunks(table: Table): Generator<string> {
  const writers = table.columns.map(cellWriter);
  let text = `${table.columns.map(({ name }) => textCell(name)).join(',')}\n`;
  for (let row = 0; row < table.rowCount; row++) {
    for (let i = 0; i < writers.length; i++) text += writers[i](row) + (i + 1 < writers.length ? ',' : '\n');
    if (text.length < CHUNK_LENGTH) continue;
    yield text;
    text = '';
  }
  yield text;
}
