import { inputError } from '../../problems/input-error.js';
import { extensionOf, headOf, type InputFile } from '../files/input-file.js';
import type { Reader } from './reader.js';

export interface Format {
  name: string;
  extensions: readonly string[];
  /** How its files start, as Latin-1 text. It decides where the extension does not. */
  start?: RegExp;
  /** Each reader is loaded only when it is needed. */
  load(): Promise<Reader>;
}

const FORMATS: readonly Format[] = [
  {
    name: 'GeoPackage',
    extensions: ['.gpkg'],
    start: /^SQLite format 3/,
    load: async () => (await import('./geopackage.js')).geopackage,
  },
  {
    name: 'FlatGeobuf',
    extensions: ['.fgb'],
    start: /^fgb.fgb/s,
    load: async () => (await import('./flatgeobuf.js')).flatgeobuf,
  },
  {
    name: 'OSM PBF',
    extensions: ['.pbf'],
    start: /^.{6}OSMHeader/s,
    load: async () => (await import('./osm-pbf.js')).osmPbf,
  },
  {
    name: 'OSM XML',
    extensions: ['.osm'],
    start: /^\W*<.*<osm\b|^\W*<osm\b/s,
    load: async () => (await import('./osm-xml.js')).osmXml,
  },
  {
    name: 'CityGML',
    extensions: ['.gml', '.citygml'],
    start: /^\W*<.*CityModel/s,
    load: async () => (await import('./citygml.js')).citygml,
  },
  { name: 'EPANET', extensions: ['.inp'], load: async () => (await import('./inp.js')).inp },
  { name: 'TNTP', extensions: ['.tntp'], load: async () => (await import('./tntp.js')).tntp },
  { name: 'shapefile', extensions: ['.shp'], load: async () => (await import('./shapefile.js')).shapefile },
  { name: 'dBase', extensions: ['.dbf'], load: async () => (await import('./dbf.js')).dbf },
  { name: 'Excel', extensions: ['.xlsx', '.xlsm'], load: async () => (await import('./xlsx.js')).xlsx },
  {
    name: 'GeoJSON',
    extensions: ['.geojson', '.json', '.geojsonl', '.geojsons', '.ndjson', '.jsonl'],
    start: /^[^\w{<#]*\{\s*"/,
    load: async () => (await import('./geojson.js')).geojson,
  },
  { name: 'CSV', extensions: ['.csv', '.tsv', '.txt', '.tab', ''], load: async () => (await import('./csv.js')).csv },
];

const CURES: Record<string, string> = {
  '.xls': 'Save it as .xlsx or CSV.',
  '.ods': 'Save it as .xlsx or CSV.',
  '.net': 'In EPANET, choose File, Export, Network, to get an .inp file.',
  '.gz': 'Unpack it first.',
  '.bz2': 'Unpack it first.',
  '.7z': 'Unpack it first.',
  '.shx': 'Name the .shp file.',
  '.prj': 'Name the .shp file.',
  '.tif': 'A raster cannot be used for this layer.',
  '.tiff': 'A raster cannot be used for this layer.',
};

export function formatNamed(name: string): Format | undefined {
  return FORMATS.find(({ extensions }) => extensions.includes(extensionOf(name)));
}

export async function formatOf(file: InputFile): Promise<Format> {
  if (file.size === 0) throw inputError(file.name, 'The file is empty.', 'Download, copy or export it again.');
  const head = (await headOf(file, 2048)).toString('latin1');
  if (/^\W*(<!doctype html|<html|version https:..git-lfs)/i.test(head)) {
    throw inputError(file.name, 'This is a web page or a pointer, not the data itself.', 'Download the data again.');
  }
  const format = FORMATS.find(({ start }) => start?.test(head)) ?? formatNamed(file.name);
  if (format) return format;
  const known = `Save it as one of: ${FORMATS.map(({ name }) => name).join(', ')}.`;
  throw inputError(file.name, 'This kind of file cannot be read here.', CURES[extensionOf(file.name)] ?? known);
}
