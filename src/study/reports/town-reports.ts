import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import type { LayerSource } from '../../formats/layer.js';
import type { FieldReport } from '../../formats/reports/field-report.js';
import { isReportLog, readReports } from '../../formats/reports/read-reports.js';
import type { Plane } from '../../geo/plane.js';
import type { Findings } from '../../problems/findings.js';
import { gatherProblems } from '../../problems/input-error.js';
import { listed } from '../../problems/wording.js';
import { layerSource, type Study } from '../load-study.js';
import { isStillToCome, type Situation } from './situation.js';

function statedSources(study: Study): LayerSource[] {
  return [study.settings.observations ?? []].flat().map((settings) => layerSource(study, 'observations', settings));
}

/** Where new reports go: the first log that the study names, or else one that is named after the study's file. */
export function reportLogOf(study: Study): LayerSource | undefined {
  return (
    statedSources(study).find(isReportLog) ??
    (study.stem === undefined ? undefined : layerSource(study, 'observations', `${study.stem}.reports.jsonl`))
  );
}

/** Those of each file of the study. The log comes last, so that its reports win a tie. */
export async function readStudyReports(
  study: Study,
  findings: Findings,
): Promise<{ source: LayerSource; count: number; reports: FieldReport[] }[]> {
  const [stated, log] = [statedSources(study), reportLogOf(study)];
  const hasLog = log && (stated.some(isReportLog) || existsSync(resolve(log.folder, log.file)));
  const sources = [...stated.filter(({ file }) => file !== log?.file), ...(hasLog ? [log] : [])];
  const all = await gatherProblems(...sources.map((source) => () => readReports(source, findings)));
  return all.map((reports, i) => ({ source: sources[i], count: reports.length, reports }));
}

export function warnOfReports({ entries }: Situation, plane: Plane, findings: Findings): void {
  const early = entries.filter(({ report, status }) => status === 'in_force' && isStillToCome(report, plane));
  if (early.length > 0)
    findings.warnings.push({
      place: 'observations',
      cause: `These reports have a time that is still to come, and so outrank newer ones: ${listed(
        early.map(({ report }) => report.id),
        10,
      )}.`,
      cure: 'Correct their dates, unless this is a drill.',
    });
  const unmatched = entries.filter(({ status }) => status === 'unmatched');
  if (unmatched.length === 0) return;
  findings.warnings.push({
    place: 'observations',
    cause: `These reports match nothing, and do not count: ${listed(
      unmatched.map(({ report }) => report.id),
      10,
    )}. ${unmatched[0].match.fault}`,
    cure: 'The table field_reports lists them all, each with its fault.',
  });
}
