import type { Layer, LayerSource } from '../formats/layer.js';
import { settingOf } from '../formats/layer.js';
import { isRaster, readRaster } from '../formats/raster.js';
import { readLayer } from '../formats/read-layer.js';
import type { Points } from '../geo/bounds.js';
import { polygonSearch } from '../geo/polygons.js';
import { type Findings, noteDefault } from '../problems/findings.js';
import { inputError } from '../problems/input-error.js';
import { counted } from '../problems/wording.js';

export interface Ground {
  /** The mean shear-wave velocity of the top 30 m at each point, in m/s. `what` names the points in messages. */
  vs30At(points: Points, what: string, findings: Findings): Float64Array;
  layer?: Layer<typeof GROUND_SCHEMA.attributes>;
}

export const VS30_RANGE = { min: 50, max: 3500 };
/** An ordinary soil, for a study that says nothing of the ground. */
export const ASSUMED_VS30 = 300;

export const GROUND_SCHEMA = {
  theme: 'any',
  geometry: ['polygon'],
  attributes: {
    vs30: { type: 'number', unit: 'm/s', names: ['avs30', 'avs', '平均S波速度'], ...VS30_RANGE, zeroIsUnknown: true },
  },
} as const;

/** Maps of the ground leave out rivers and the shore, so a point may take the value from this far away. */
const STEPS_M = [60, 125, 250, 500];
const METRES_PER_DEGREE = 111_195;

export async function readGround(vs30: number | LayerSource | undefined, findings: Findings): Promise<Ground> {
  if (typeof vs30 !== 'object') return { vs30At: (points, what, later) => evenGround(vs30, points, what, later) };
  if (isRaster(vs30)) {
    const raster = await readRaster(vs30);
    const valuesAt = (points: Points): Float64Array =>
      raster.valuesAt(points).map((value) => (value >= VS30_RANGE.min && value <= VS30_RANGE.max ? value : NaN));
    return { vs30At: (...rest) => mappedGround(vs30, valuesAt, ...rest) };
  }
  const layer = await readLayer({ ...vs30, defaults: undefined }, GROUND_SCHEMA, findings);
  if (layer.columns.vs30.length === 0) {
    throw inputError(
      vs30.file,
      'There is no column "vs30".',
      `Name the column that holds it in ${settingOf(vs30, 'fields.vs30')}.`,
    );
  }
  const search = polygonSearch(layer.shapes);
  // Where polygons overlap the softest counts, whatever their order.
  const valuesAt = ({ lon, lat }: Points): Float64Array =>
    lon.map((x, i) =>
      search(x, lat[i]).reduce(
        (least, row) => (layer.values.vs30[row] < least || Number.isNaN(least) ? layer.values.vs30[row] : least),
        NaN,
      ),
    );
  return { layer, vs30At: (...rest) => mappedGround(vs30, valuesAt, ...rest) };
}

function evenGround(vs30: number | undefined, { lon }: Points, what: string, findings: Findings): Float64Array {
  if (vs30 === undefined) {
    const filled_with = `${ASSUMED_VS30} m/s`;
    noteDefault(findings, { layer: what, attribute: 'vs30', count: lon.length, total: lon.length, filled_with });
    if (!findings.warnings.some(({ place }) => place === 'ground')) {
      const cause = `The study says nothing of the ground, so Vs30 is taken as ${filled_with}. Soft lowland shakes far more.`;
      findings.warnings.push({ place: 'ground', cause, cure: 'Set ground.vs30 to a number or a layer.' });
    }
  }
  return new Float64Array(lon.length).fill(vs30 ?? ASSUMED_VS30);
}

function mappedGround(
  source: LayerSource,
  valuesAt: (points: Points) => Float64Array,
  points: Points,
  what: string,
  findings: Findings,
): Float64Array {
  const values = valuesAt(points);
  const unknown = (): number[] => [...values.keys()].filter((i) => Number.isNaN(values[i]));
  const note = (count: number, filled_with: string): void =>
    noteDefault(findings, { layer: what, attribute: 'vs30', count, total: values.length, filled_with });
  let missing = unknown();
  const fallback = Number(source.defaults?.vs30);
  if (fallback >= VS30_RANGE.min && fallback <= VS30_RANGE.max) {
    note(missing.length, `the study's default, ${fallback}`);
    return values.map((value) => value || fallback);
  }
  note(missing.length, `that of the ground within ${STEPS_M.at(-1)} m`);
  for (const stepM of STEPS_M) {
    for (let turn = 0; turn < 8 && missing.length > 0; turn++) {
      const [east, north] = [Math.cos, Math.sin].map(
        (part) => (stepM * part((turn * Math.PI) / 4)) / METRES_PER_DEGREE,
      );
      const lat = Float64Array.from(missing, (i) => points.lat[i] + north);
      const lon = Float64Array.from(missing, (i, k) => points.lon[i] + east / Math.cos((lat[k] * Math.PI) / 180));
      valuesAt({ lon, lat }).forEach((value, k) => (values[missing[k]] = value));
      missing = missing.filter((i) => Number.isNaN(values[i]));
    }
  }
  if (missing.length === 0) return values;
  const example = `${points.lon[missing[0]].toFixed(4)}, ${points.lat[missing[0]].toFixed(4)}`;
  throw inputError(
    source.file,
    `It gives no Vs30 for ${missing.length.toLocaleString('en-US')} of ${counted(values.length, 'point')} of ${what}, such as ${example}.`,
    `Use a layer that covers the study, check ${settingOf(source, 'crs')}, or set ${settingOf(source, 'defaults.vs30')}.`,
  );
}
