import { type LayerSource, settingOf } from '../../formats/layer.js';
import { readAreas, type Surface, surfaceOf } from '../../formats/surface.js';
import { plainValue } from '../../formats/values/spelling.js';
import { words } from '../../formats/vocabulary.js';
import type { Points } from '../../geo/bounds.js';
import { type Findings, noteDefault } from '../../problems/findings.js';
import { inputError } from '../../problems/input-error.js';
import { listed } from '../../problems/wording.js';
import { type Asking, requireValues } from '../asking.js';

/** Maps of the ground leave out rivers and the shore, so a point may take the value from this far away. */
const STEPS_M = [60, 125, 250, 500];
const METRES_PER_DEGREE = 111_195;

/** A map's values. Where it has none, a point takes the fallback, or else the value nearby. */
export function mappedValues(
  surface: Surface,
  name: string,
  fallback: number,
  points: Points,
  asking: Asking,
): Float64Array {
  const { source } = surface;
  const values = surface.valuesAt(points);
  let missing: number[] = [];
  for (let i = 0; i < values.length; i++) if (Number.isNaN(values[i])) missing.push(i);
  const filled_with = Number.isNaN(fallback)
    ? `that of the ground within ${STEPS_M.at(-1)} m`
    : `the study's default, ${source.defaults?.[name]}`;
  noteDefault(asking.findings, {
    layer: asking.what,
    attribute: name,
    count: missing.length,
    total: values.length,
    filled_with,
  });
  if (!Number.isNaN(fallback)) return values.map((value) => (Number.isNaN(value) ? fallback : value));
  for (const stepM of STEPS_M) {
    for (let turn = 0; turn < 8 && missing.length > 0; turn++) {
      const [east, north] = [Math.cos, Math.sin].map(
        (part) => (stepM * part((turn * Math.PI) / 4)) / METRES_PER_DEGREE,
      );
      const lat = Float64Array.from(missing, (i) => points.lat[i] + north);
      const lon = Float64Array.from(missing, (i, k) => points.lon[i] + east / Math.cos((lat[k] * Math.PI) / 180));
      surface.valuesAt({ lon, lat }).forEach((value, k) => (values[missing[k]] = value));
      missing = missing.filter((i) => Number.isNaN(values[i]));
    }
  }
  const cure = `Use a layer that covers the study, check ${settingOf(source, 'crs')}, or set ${settingOf(source, `defaults.${name}`)}.`;
  return requireValues(values, points, asking, { place: source.file, gives: name.replace('vs30', 'Vs30'), cure });
}

/** Named classes of ground. */
export interface ClassMap {
  source?: LayerSource;
  count: number;
  names: string[];
  /** The number of each point's class among the names. */
  at(points: Points, asking: Asking): Float64Array;
}

const CLASS_ATTRIBUTE = {
  type: 'text',
  names: words('ground_class landform jcode 地形区分 微地形区分 地盤種別 地盤区分 区分'),
} as const;

export function oneClass(name: string): ClassMap {
  return { count: 0, names: [name], at: ({ lon }) => new Float64Array(lon.length) };
}

/** `alsoNamed` are further names for its column, which come first. */
export async function readClassMap(
  source: LayerSource,
  findings: Findings,
  alsoNamed: readonly string[] = [],
): Promise<ClassMap> {
  const layer = await readAreas(
    source,
    'class',
    { ...CLASS_ATTRIBUTE, names: [...alsoNamed, ...CLASS_ATTRIBUTE.names] },
    findings,
  );
  const fallback = source.defaults?.class?.toString();
  const names = [...new Set([...layer.values.class, fallback])].filter((name) => typeof name === 'string').sort();
  const numbers = new Map<string | null | undefined, number>(names.map((name, i) => [name, i]));
  const surface = surfaceOf(
    layer,
    Float64Array.from(layer.values.class, (name) => numbers.get(name) ?? NaN),
    Math.min,
  );
  return {
    source,
    count: layer.count,
    names,
    at: (points, asking) => mappedValues({ ...surface, source }, 'class', numbers.get(fallback) ?? NaN, points, asking),
  };
}

/** The entry of a table for each class of a map. Throws if the table lacks any. */
export function entriesFor<Entry>(
  { names }: ClassMap,
  table: Readonly<Record<string, Entry>>,
  place: string,
  cure: string,
): Entry[] {
  const entries = new Map(Object.entries(table).map(([name, entry]) => [plainValue(name), entry]));
  const unknown = names.filter((name) => !entries.has(plainValue(name)));
  if (unknown.length > 0) throw inputError(place, `Nothing is known of the class ${listed(unknown, 12)}.`, cure);
  return names.map((name) => entries.get(plainValue(name)) as Entry);
}
