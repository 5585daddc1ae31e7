import type { LayerSource } from '../../formats/layer.js';
import { readLayer } from '../../formats/read-layer.js';
import { words } from '../../formats/vocabulary.js';
import { shapeXy } from '../../geo/shapes.js';
import type { Earthquake } from '../../hazard/earthquake.js';
import { MEASURE_ATTRIBUTES } from '../../hazard/medians.js';
import { compareIds } from '../../math/columns.js';
import { type Findings, noFindings } from '../../problems/findings.js';
import { InputError, inputError, type Problem } from '../../problems/input-error.js';
import { counted, quote, suggest } from '../../problems/wording.js';
import { conflicts } from '../conflicts.js';
import { earthquake } from '../schema/hazard.js';
import { explainIssues } from '../study-problems.js';

export interface Event {
  id: string;
  name: string | null;
  yearlyRate: number;
  shaking: Pick<Earthquake, 'source' | 'uniform'>;
}

export interface EventSet {
  source: LayerSource;
  count: number;
  /** In order of id. */
  all: Event[];
  /** The one that the usual tables and maps are of. */
  shown: Event;
}

const MOST_EVENTS = 100_000;

const ATTRIBUTES = {
  id: { type: 'text', unique: true, names: words('event_id event 番号') },
  name: { type: 'text', names: words('名称 地震名 断層名') },
  yearly_rate: {
    type: 'number',
    min: 0,
    max: 100,
    names: words('rate annual_rate occurrence_rate 年発生率 年発生頻度 発生頻度'),
  },
  return_period_years: { type: 'number', min: 0.01, names: words('return_period 再現期間 平均発生間隔 平均活動間隔') },
  depth_km: { type: 'number', unit: 'km', names: words('depth 深さ 震源深さ') },
  mw: { type: 'number', names: words('magnitude mag モーメントマグニチュード') },
  mj: { type: 'number', names: words('mjma 気象庁マグニチュード') },
  type: {
    type: 'choice',
    choices: {
      crustal: words('地殻内 内陸'),
      interplate: words('interface プレート間 海溝型'),
      intraslab: words('inslab スラブ内 プレート内'),
    },
  },
  strike: { type: 'number', unit: 'deg', names: words('走向') },
  dip: { type: 'number', unit: 'deg', names: words('傾斜 傾斜角') },
  rake: { type: 'number', unit: 'deg', names: words('すべり角') },
  length_km: { type: 'number', unit: 'km', names: words('length 長さ') },
  width_km: { type: 'number', unit: 'km', names: words('width 幅') },
  ...MEASURE_ATTRIBUTES,
} as const;
const SOURCE_KEYS = ['depth_km', 'mw', 'mj', 'type', 'strike', 'dip', 'rake', 'length_km', 'width_km'] as const;
const UNIFORM_KEYS = ['pgv_cms', 'pga_gal', 'si_cms', 'jma_intensity'] as const;

/** Reads a table of sources, or of uniform shaking, with yearly rates. */
export async function readEvents(
  source: LayerSource,
  shown: string | number | undefined,
  findings: Findings,
): Promise<EventSet> {
  const table = await readLayer(source, { theme: 'any', geometry: [], attributes: ATTRIBUTES }, findings);
  if (table.count > MOST_EVENTS)
    throw inputError(
      source.file,
      `It has over ${counted(MOST_EVENTS, 'earthquake')}.`,
      'Leave out those too small or far to matter.',
    );
  const { values, count } = table;
  const isUniform =
    UNIFORM_KEYS.some((key) => table.columns[key].length > 0) &&
    table.columns.mw.length + table.columns.mj.length === 0;
  const placed = isUniform
    ? undefined
    : await readLayer(source, { theme: 'any', geometry: ['point'], attributes: {} }, noFindings());
  const places = new Map(
    Array.from({ length: placed?.count ?? 0 }, (_, row) => [
      placed?.placeOf(row),
      placed && shapeXy(placed.shapes, row),
    ]),
  );
  const problems: Problem[] = [];
  const all = Array.from({ length: count }, (_, row): Event => {
    const place = table.placeOf(row);
    const stated = (keys: readonly (keyof typeof values)[]): Record<string, unknown> =>
      Object.fromEntries(
        keys
          .map((key) => [key, values[key][row]] as const)
          .filter(([, value]) => value !== null && !Number.isNaN(value)),
      );
    const [lon, lat] = places.get(place) ?? [];
    const shaking = isUniform ? { uniform: stated(UNIFORM_KEYS) } : { source: { lon, lat, ...stated(SOURCE_KEYS) } };
    const { data, error } = earthquake.safeParse(shaking);
    for (const { path, cause, cure } of data
      ? conflicts({ earthquake: data })
      : explainIssues(error.issues, shaking, earthquake)) {
      const column = path.filter((key) => !['earthquake', 'source', 'uniform'].includes(String(key))).join();
      problems.push({ place: column ? `${place}, ${column}` : place, cause, cure });
    }
    const [rate, period] = [values.yearly_rate[row], values.return_period_years[row]];
    if (!(rate >= 0 || period > 0))
      problems.push({
        place,
        cause: 'It does not say how often this earthquake comes.',
        cure: 'Give yearly_rate or return_period_years.',
      });
    if (Math.abs(rate * period - 1) > 0.05)
      problems.push({
        place,
        cause: `A yearly rate of ${rate} is not a return period of ${period} years.`,
        cure: 'Keep one.',
      });
    return {
      id: values.id[row] ?? values.name[row] ?? String(row + 1),
      name: values.name[row],
      yearlyRate: rate >= 0 ? rate : 1 / period,
      shaking: { source: data?.source, uniform: data?.uniform },
    };
  }).sort((a, b) => compareIds(a.id, b.id));
  const repeated = all.find(({ id }, i) => id === all[i - 1]?.id);
  if (repeated)
    problems.push({
      place: source.file,
      cause: `Two earthquakes are called ${quote(repeated.id)}.`,
      cure: 'Give each its own id.',
    });
  if (problems.length > 0) throw new InputError(problems.slice(0, 10));
  const counting = all.filter(({ yearlyRate }) => yearlyRate > 0);
  if (counting.length === 0)
    throw inputError(
      source.file,
      'Every yearly rate is 0.',
      'Check that they were not rounded when the file was saved.',
    );
  const chosen =
    shown === undefined
      ? counting.reduce((a, b) => (b.yearlyRate < a.yearlyRate ? b : a))
      : all.find(({ id }) => id === String(shown));
  if (!chosen)
    throw inputError(
      'earthquake.shown',
      `${source.file} has no earthquake ${quote(String(shown))}.`,
      suggest(
        String(shown),
        all.map(({ id }) => id),
      ),
    );
  return { source, count, all, shown: chosen };
}
