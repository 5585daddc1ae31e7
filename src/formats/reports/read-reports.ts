import { existsSync } from 'node:fs';
import { basename, resolve } from 'node:path';
import type { Findings } from '../../problems/findings.js';
import { inputError } from '../../problems/input-error.js';
import { counted, quote } from '../../problems/wording.js';
import { readJournal } from '../files/journal.js';
import { type LayerSource, settingOf } from '../layer.js';
import { readPlacedIfDrawn } from '../places.js';
import { NoRows } from '../read-layer.js';
import { words } from '../vocabulary.js';
import { geometryOf } from '../writers/geometry.js';
import { type FieldReport, fieldReportOf } from './field-report.js';

const text = (names: string): { type: 'text'; names: string[] } => ({ type: 'text', names: words(names) });

const SCHEMA = {
  theme: 'any',
  geometry: ['point', 'line', 'polygon'],
  attributes: {
    id: { type: 'text', names: ['report_id'], unique: true },
    state: {
      type: 'choice',
      names: words('status 状態 規制内容 規制種別'),
      choices: {
        closed: words(
          'blocked broken impassable 通行止め 通行止 全面通行止め 全面通行止 全面通行止め（上下） 通行不可 破断',
        ),
        open: words('reopened cleared repaired intact 通行可 通行可能 通行止め解除 規制解除 解除 復旧済'),
        passable: words('restricted 片側交互通行 片側通行 車線規制 幅員減少'),
      },
    },
    time: text('datetime timestamp 日時 確認日時 規制開始 規制開始日時'),
    width_m: { type: 'number', unit: 'm', names: words('passable_width 通行可能幅'), min: 0, max: 200 },
    link: text('link_id リンクID'),
    bridge: text('bridge_id 橋梁番号'),
    pipe: text('pipe_id 管路番号'),
    network: { type: 'choice', choices: { streets: [], highways: [], water: [] } },
    cause: text('reason 規制理由 原因'),
    hours: { type: 'number', min: 0, max: 10_000, zeroIsUnknown: true },
    note: text('notes 備考 路線名 name'),
  },
} as const;

export function isReportLog({ file }: Pick<LayerSource, 'file'>): boolean {
  return /\.(jsonl|ndjson)$/i.test(file);
}

/** Reads a log, which need not exist yet, or any layer. In a layer with no column of states, every row is closed. */
export async function readReports(source: LayerSource, findings: Findings): Promise<FieldReport[]> {
  const { file } = source;
  if (!isReportLog(source)) return fromLayer(source, findings);
  const path = resolve(source.folder, file);
  if (!existsSync(path)) {
    findings.warnings.push({
      place: file,
      cause: 'There is no such file, so no report counts yet.',
      cure: 'Check the name, or make the first with "tsunagi serve".',
    });
    return [];
  }
  const lines = await readJournal(path, file, findings.warnings);
  if ((lines.at(0)?.value as { type?: unknown } | null | undefined)?.type === 'Feature')
    return fromLayer(source, findings);
  const seen = new Map<string, number>();
  return lines.map(({ value, line }) => {
    const report = fieldReportOf(value, `${file}, line ${line}`, `${basename(file)}:${line}`);
    if (seen.has(report.id))
      throw inputError(
        `${file}, line ${line}`,
        `Line ${seen.get(report.id)} has the id ${quote(report.id)} too.`,
        'Give each report its own.',
      );
    seen.set(report.id, line);
    return report;
  });
}

async function fromLayer(source: LayerSource, findings: Findings): Promise<FieldReport[]> {
  // Until the first report comes, its table is empty.
  const layer = await readPlacedIfDrawn(source, SCHEMA, findings).catch((error: unknown) => {
    if (!(error instanceof NoRows)) throw error;
    findings.warnings.push(...error.problems);
  });
  if (!layer) return [];
  const { values, shapes, columns, placeOf, count } = layer;
  const stateOf = (row: number): string | null => values.state[row] ?? (columns.state.length === 0 ? 'closed' : null);
  const rows = [...values.id.keys()].filter((row) => stateOf(row) !== null);
  if (rows.length < count)
    findings.warnings.push({
      place: placeOf(values.state.indexOf(null)),
      cause: `${counted(count - rows.length, 'report')}, such as this, had no known state, and did not count.`,
      cure: `Fill it in, or set ${source.key ? settingOf(source, 'defaults.state') : 'a default for state'}.`,
    });
  return rows.map((row) => {
    const stated = Object.entries(values)
      .map(([name, all]): [string, unknown] => [name, all[row]])
      .filter(([, value]) => value !== null && !Number.isNaN(value));
    const isNamed = stated.some(([name]) => ['link', 'bridge', 'pipe'].includes(name));
    const geometry = isNamed || row >= shapes.count ? undefined : geometryOf(shapes, row);
    return fieldReportOf(
      { ...Object.fromEntries(stated), state: stateOf(row), geometry },
      placeOf(row),
      `${basename(source.file)}:${row + 1}`,
    );
  });
}
