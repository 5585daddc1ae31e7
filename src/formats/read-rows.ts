import { resolve } from 'node:path';
import { inputError } from '../problems/input-error.js';
import { counted, printable } from '../problems/wording.js';
import { type Container, openFolder, openZip } from './files/containers.js';
import { extensionOf, type InputFile, openFile, statInput, stemOf } from './files/input-file.js';
import { LIMITS } from './limits.js';
import { chooseLayer } from './readers/choose-layer.js';
import type { FileFacts, Reader, ReadRequest, Row } from './readers/reader.js';
import { formatNamed, formatOf } from './readers/readers.js';

export interface Origin extends FileFacts {
  format: string;
  reader: Reader;
}

/** Takes each row with the file that it is in, and that file's reader. */
export type RowTaker = (row: Row, file: string, reader: Reader) => void;

const PLATEAU_FILES = { buildings: /_bldg_/, streets: /_tran_/, places: /_bldg_/, any: /_(bldg|tran)_/ };

/** Reads the rows of a file, or of the right files in a zip or folder, in whatever format they are. */
export async function readRows(request: ReadRequest, take: RowTaker): Promise<Origin> {
  const { source } = request;
  const path = resolve(source.folder, source.file);
  const name = printable(source.file);
  let count = 0;
  const wanted = new Map<string, boolean>();
  const wants = (column: string): boolean =>
    wanted.get(column) ?? (wanted.set(column, request.wants(column)).get(column) as boolean);
  const read = async (file: InputFile, layer: string | undefined): Promise<Origin> => {
    const format = await formatOf(file);
    const reader = await format.load();
    const facts = await reader.read(file, { ...request, wants, source: { ...source, layer } }, (row) => {
      if (++count > LIMITS.rows) {
        throw inputError(name, `It has over ${counted(LIMITS.rows, 'row')}.`, 'Cut it to the area of the study.');
      }
      take(row, file.name, reader);
    });
    return { ...facts, format: format.name, reader };
  };

  const isFolder = (await statInput(path, source.file)).isDirectory();
  if (!isFolder && extensionOf(path) !== '.zip') return read(await openFile(path, source.file), source.layer);
  const container = await (isFolder ? openFolder(path, name) : openZip(path, name));
  try {
    const { paths, layer } = chooseFiles(container, name, request);
    let first: Origin | undefined;
    for (const inner of paths) {
      const origin = await read(await container.open(inner), layer);
      first ??= origin;
      if (origin.crs === first.crs) continue;
      const cause = `Its coordinate system is not that of ${printable(paths[0])}.`;
      throw inputError(`${name}/${printable(inner)}`, cause, 'Keep files of one system together.');
    }
    return first as Origin;
  } finally {
    container.close();
  }
}

/** One file; or all CityGML files of the theme, since PLATEAU comes as one file for each mesh cell. */
function chooseFiles(container: Container, name: string, request: ReadRequest): { paths: string[]; layer?: string } {
  const { source, theme } = request;
  const readable = container.paths.filter(
    (path) => formatNamed(path) && !['', '.txt', '.dbf'].includes(extensionOf(path)),
  );
  const files =
    readable.length > 0 ? readable : container.paths.filter((path) => extensionOf(path) && formatNamed(path));
  const cityFiles = files.filter((path) => formatNamed(path)?.name === 'CityGML');
  if (cityFiles.length > 0 && source.layer === undefined) {
    const ofTheme = cityFiles.filter((path) => PLATEAU_FILES[theme].test(path));
    return { paths: ofTheme.length > 0 ? ofTheme : cityFiles };
  }
  // The layer of a zip with one GeoPackage or workbook is inside that.
  if (files.length === 1 && /\.(gpkg|xlsx)$/i.test(files[0])) return { paths: files, layer: source.layer };
  const shortName = (path: string): string => path.slice(path.lastIndexOf('/') + 1);
  const named = files.filter((path) => [path, shortName(path), stemOf(shortName(path))].includes(source.layer ?? ''));
  if (named.length === 1) return { paths: named };
  const shapefiles = files.filter((path) => extensionOf(path) === '.shp');
  return { paths: [chooseLayer(name, source, files, request.needsGeometry ? shapefiles : files)] };
}
