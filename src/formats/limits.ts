/** Input past these limits is refused. docs/formats.md lists them. */
export const LIMITS = {
  /** Any one file, after unzipping. */
  fileBytes: 64 * 2 ** 30,
  /** A file that cannot be read piece by piece: xlsx, FlatGeobuf, GeoTIFF and the parts of a shapefile. */
  wholeFileBytes: 2 ** 31 - 1,
  /** One GeoJSON feature, or the text of one XML element. */
  featureCharacters: 128 * 2 ** 20,
  /** One row of a CSV file. */
  rowCharacters: 16 * 2 ** 20,
  columns: 16_384,
  rows: 20_000_000,
  /** Of JSON values, XML elements and geometry collections. */
  nesting: 64,
  /** How many times its packed size a zip entry may be, once it is larger than `smallEntryBytes`. */
  zipExpansion: 250,
  smallEntryBytes: 16 * 2 ** 20,
  /** Files in one zip or folder. */
  entries: 200_000,
  rasterCells: 500_000_000,
} as const;

/** "64 GB", "128 MB". */
export function describeSize(bytes: number): string {
  const [unit, size] = bytes >= 1e9 ? ['GB', 2 ** 30] : ['MB', 2 ** 20];
  return `${Number((bytes / size).toPrecision(3))} ${unit}`;
}
