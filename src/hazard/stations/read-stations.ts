import { resolve } from 'node:path';
import { openFolder, openZip } from '../../formats/files/containers.js';
import { extensionOf, statInput } from '../../formats/files/input-file.js';
import { type LayerSource, settingOf } from '../../formats/layer.js';
import { readLayer } from '../../formats/read-layer.js';
import { readTraces, type Trace } from '../../formats/shaking/records.js';
import { conversion } from '../../formats/values/units.js';
import { words } from '../../formats/vocabulary.js';
import { shapeXy } from '../../geo/shapes.js';
import { groupBy } from '../../math/columns.js';
import type { ModelSet } from '../../models/model.js';
import { liquefactionAlarm } from '../../models/records/record-measures.js';
import { idFromPosition } from '../../network/drawing.js';
import { type Findings, noFindings, noteRepair } from '../../problems/findings.js';
import { inputError } from '../../problems/input-error.js';
import { counted } from '../../problems/wording.js';
import { VS30 } from '../ground/ground.js';
import { MEASURE_ATTRIBUTES, type MeasureColumn, refuseG } from '../medians.js';
import { measureRecord } from './station-record.js';

/** What one station observed. Unknown is absent or NaN. */
export interface Reading extends Partial<Record<MeasureColumn, number>> {
  id: string;
  lon: number;
  lat: number;
  vs30?: number;
  liquefactionAlarm?: boolean;
}

export const MEASURE_COLUMNS = Object.keys(MEASURE_ATTRIBUTES) as MeasureColumn[];

export const STATION_SCHEMA = {
  theme: 'any',
  geometry: ['point'],
  attributes: {
    id: { type: 'text', names: [...words('station station_id code 観測点コード 観測点 観測点名 name'), 'feature id'] },
    vs30: VS30,
    ...MEASURE_ATTRIBUTES,
  },
} as const;

const RECORD_FILE = /\.((ns|ew|ud)[12]?|knet|at2|csv)$/i;

/** Reads a table of stations, a ShakeMap `stationlist.json`, or a folder or zip of records. */
export async function readStations(source: LayerSource, models: ModelSet, findings: Findings): Promise<Reading[]> {
  const path = resolve(source.folder, source.file);
  const isContainer = (await statInput(path, source.file)).isDirectory() || extensionOf(path) === '.zip';
  const all =
    (isContainer && (await fromRecords(path, source, models, findings))) || (await fromTable(source, findings));
  const hasValue = (reading: Reading): boolean =>
    MEASURE_COLUMNS.some((name) => (reading[name] ?? NaN) > (name === 'jma_intensity' ? -Infinity : 0));
  const readings = all.filter(hasValue);
  noteRepair(findings, {
    layer: source.key ?? source.file,
    action: 'Stations with no reading, left out',
    count: all.length - readings.length,
  });
  if (readings.length > 0) return readings;
  throw inputError(
    source.file,
    'No station has a position and a reading.',
    `Give each lon, lat and any of ${MEASURE_COLUMNS.join(', ')}, or name their columns in ${settingOf(source, 'fields')}.`,
  );
}

async function fromTable(source: LayerSource, findings: Findings): Promise<Reading[]> {
  const probe = {
    ...STATION_SCHEMA,
    attributes: { station_type: { type: 'text' }, instrumentType: { type: 'text' } },
  } as const;
  const kinds = await readLayer(
    { ...source, fields: undefined, values: undefined, defaults: undefined },
    { ...probe, geometry: [] },
    noFindings(),
  );
  // In ShakeMap's list, PGA is in percent of g, intensity is Mercalli's, and some entries are what people felt.
  const isShakemap = kinds.columns.station_type.length > 0 && kinds.columns.instrumentType.length > 0;
  const { id, vs30, pgv_cms, pga_gal } = STATION_SCHEMA.attributes;
  const schema = isShakemap ? { ...STATION_SCHEMA, attributes: { id, vs30, pgv_cms, pga_gal } } : STATION_SCHEMA;
  const layer = await readLayer(
    isShakemap ? { ...source, where: { station_type: 'seismic', ...source.where } } : source,
    schema,
    findings,
  );
  noteRepair(findings, {
    layer: source.key ?? source.file,
    action: 'Reports of what people felt, left out',
    count: isShakemap ? kinds.count - layer.count : 0,
  });
  if (!isShakemap) refuseG(layer.values.pga_gal, source, 'fields.pga_gal.unit');
  const columns = layer.values as Partial<Record<MeasureColumn, Float64Array>>;
  return layer.values.id.map((name, row) => {
    const [lon, lat] = shapeXy(layer.shapes, row);
    const reading: Reading = { id: name ?? idFromPosition('s', [lon, lat]), lon, lat, vs30: layer.values.vs30[row] };
    for (const column of MEASURE_COLUMNS) reading[column] = columns[column]?.[row];
    return isShakemap ? { ...reading, pga_gal: layer.values.pga_gal[row] * conversion('%g', 'gal') } : reading;
  });
}

/** Undefined if there are no records in it. */
async function fromRecords(
  path: string,
  { file, key }: LayerSource,
  models: ModelSet,
  findings: Findings,
): Promise<Reading[] | undefined> {
  const container = await (extensionOf(path) === '.zip' ? openZip(path, file) : openFolder(path, file));
  const traces: Trace[] = [];
  try {
    for (const inner of container.paths.filter((name) => RECORD_FILE.test(name)))
      traces.push(...((await readTraces(await container.open(inner))) ?? []));
  } finally {
    container.close();
  }
  if (traces.length === 0) return undefined;
  const stations = [...groupBy(traces, ({ station }) => station).values()];
  const unusable = stations.filter((own) => Number.isNaN(own[0].lon) || own.every(({ isInBorehole }) => isInBorehole));
  if (unusable.length > 0) {
    const cause = `The records of ${counted(unusable.length, 'station')}, such as this, state no position or are not from the surface, and did not count.`;
    findings.warnings.push({
      place: unusable[0][0].file,
      cause,
      cure: `Put what "tsunagi record" gives for them in a table, as ${key}.`,
    });
  }
  return stations
    .filter((own) => !unusable.includes(own))
    .map((own) => {
      const { station, pga_gal, pgv_cms, si_cms, jma_intensity_raw, liquefaction_alarm } = measureRecord(
        own,
        findings,
        models.use(liquefactionAlarm),
      );
      return {
        id: station,
        lon: own[0].lon,
        lat: own[0].lat,
        pga_gal,
        pgv_cms,
        si_cms,
        jma_intensity: jma_intensity_raw,
        liquefactionAlarm: liquefaction_alarm,
      };
    });
}
