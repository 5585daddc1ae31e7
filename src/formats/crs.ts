import { createRequire } from 'node:module';
import type proj4Type from 'proj4';
import { inputError } from '../problems/input-error.js';
import { quote } from '../problems/wording.js';
import { narrow } from './values/spelling.js';

/** A coordinate reference system. Coordinates are east first, then north. */
export interface Crs {
  inDegrees: boolean;
  /** One of Japan's 19 plane zones, in which surveyors call north X. */
  isJapanesePlane: boolean;
  /** To longitude and latitude of WGS 84, in place. A position that cannot be converted becomes NaN. */
  toWgs84(xy: Float64Array): void;
  fromWgs84(xy: Float64Array): void;
}

const require = createRequire(import.meta.url);

export const WGS84: Crs = {
  inDegrees: true,
  isJapanesePlane: false,
  toWgs84: () => undefined,
  fromWgs84: () => undefined,
};

/** Degrees on a datum within about a metre of WGS 84: itself, JGD2000, JGD2011 (now also JGD2024), NAD83, ETRS89. */
const LIKE_WGS84 = [4326, 4979, 4612, 6668, 6697, 4269, 4258];
/** The first of the 19 zones on each datum. */
const FIRST_ZONES = { jgd2024: 6669, jgd2011: 6669, jgd2000: 2443, tokyo: 30161 };
const ROMAN = 'i ii iii iv v vi vii viii ix x xi xii xiii xiv xv xvi xvii xviii xix'.split(' ');
const TOKYO_DATUM = 4301;

let definitions: Map<string, string> | undefined;

function definitionOf(code: number): string | undefined {
  definitions ??= new Map(require('proj4js-definitions/proj4js-definitions.json') as [string, string][]);
  return definitions.get(`EPSG:${code}`);
}

/** The EPSG code in a name such as `EPSG:6677`, `urn:ogc:def:crs:EPSG::6677` or `JGD2011 zone 9`. */
function codeOf(text: string): number | undefined {
  const name = narrow(text);
  if (/crs:?84h?$|^wgs ?(19)?84$/.test(name)) return 4326;
  const number = /^(?:.*epsg(?:\.xml)?[\s:/#]*(?:[\d.]*[:/])?)?(\d{4,6})$/.exec(name)?.[1];
  // Japan's zones with a height attached.
  if (number) return +number >= 10162 && +number <= 10174 ? +number - 10162 + 6669 : +number;
  const datum = /^(jgd ?20(?:00|11|24)|tokyo)/.exec(name)?.[1].replace(' ', '') as keyof typeof FIRST_ZONES | undefined;
  if (!datum) return undefined;
  if (/^(jgd ?\d{4}|tokyo( datum)?)$/.test(name)) return datum === 'tokyo' ? TOKYO_DATUM : 6668;
  const zone = /(?:zone|cs|第|[\s/])\s*(\d\d?|[ivx]+)\s*系?$/.exec(name)?.[1] ?? '';
  const index = /\d/.test(zone) ? Number(zone) - 1 : ROMAN.indexOf(zone);
  return index >= 0 && index < ROMAN.length && !name.includes('utm') ? FIRST_ZONES[datum] + index : undefined;
}

/** The system with an EPSG code or a name, or defined by WKT or a PROJ string. Works offline. */
export function crsNamed(text: string, place: string, cure: string): Crs {
  const isDefinition = /^\s*(\+|[A-Z_]+\s*\[)/i.test(text);
  const code = isDefinition || text.length > 200 ? undefined : codeOf(text);
  if (code !== undefined && LIKE_WGS84.includes(code)) return WGS84;
  const definition = isDefinition ? withTokyoShift(text.trim()) : code && definitionOf(code);
  const unknown = inputError(place, `The coordinate system ${quote(text)} is not known.`, cure);
  if (!definition) throw unknown;
  const proj4 = require('proj4') as typeof proj4Type;
  try {
    const converter = proj4(definition, 'EPSG:4326');
    const { projName, k0, x0, y0, long0 } = new proj4.Proj(definition) as unknown as Record<string, unknown>;
    const isFarEast = Number(long0) > 2.1 && Number(long0) < 2.7;
    return {
      inDegrees: projName === 'longlat',
      isJapanesePlane: k0 === 0.9999 && !x0 && !y0 && isFarEast,
      toWgs84: (xy) => convertAll(xy, (position) => converter.forward(position)),
      fromWgs84: (xy) => convertAll(xy, (position) => converter.inverse(position)),
    };
  } catch {
    throw unknown;
  }
}

/** ESRI's text for the Tokyo Datum carries no shift, and without one everything lands about 460 m off. */
function withTokyoShift(wkt: string): string {
  if (/TOWGS84/i.test(wkt)) return wkt;
  const shift = /towgs84=(\S+)/.exec(definitionOf(TOKYO_DATUM) ?? '')?.[1];
  return wkt.replace(
    /DATUM\["(?:D_)?Tokyo",\s*SPHEROID\[(?:[^[\]]|\[[^[\]]*\])*\]/i,
    `DATUM["Tokyo shifted",SPHEROID["Bessel 1841",6377397.155,299.1528128],TOWGS84[${shift}]`,
  );
}

function convertAll(xy: Float64Array, convert: (position: number[]) => number[]): void {
  for (let i = 0; i < xy.length; i += 2) {
    try {
      [xy[i], xy[i + 1]] = convert([xy[i], xy[i + 1]]);
    } catch {
      xy.fill(NaN, i, i + 2);
    }
  }
}
