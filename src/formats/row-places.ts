/** Where each kept row stands in its file. Plain data. */
export interface RowPlaces {
  rows: (number | string)[];
  files: { file: string; noun: string; firstRow: number }[];
}

export function describePlace(file: string, noun: string, at: number | string): string {
  return typeof at === 'string' ? `${file}, ${at}` : `${file}, ${noun} ${at}`;
}

export function addPlace({ rows, files }: RowPlaces, file: string, noun: string, at: number | string): void {
  if (files.at(-1)?.file !== file) files.push({ file, noun, firstRow: rows.length });
  rows.push(at);
}

export function placeReader({ rows, files }: RowPlaces): (row: number) => string {
  return (row) => {
    const { file, noun } = files.findLast(({ firstRow }) => firstRow <= row) ?? files[0];
    return describePlace(file, noun, rows[row]);
  };
}
