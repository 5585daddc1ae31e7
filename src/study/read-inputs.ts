import { BUILDING_SCHEMA } from '../buildings/building-schema.js';
import { OBSERVED_SCHEMA } from '../buildings/damage-update.js';
import { COUNT_SCHEMA } from '../buildings/zones/counts.js';
import { ZONE_SCHEMA } from '../buildings/zones/zones.js';
import type { Attributes, Layer, LayerSchema, LayerSource } from '../formats/layer.js';
import { type Places, readKeyedOrPlaced, readPlacedIfDrawn, readPlaces, type StatedPlace } from '../formats/places.js';
import { readLayer } from '../formats/read-layer.js';
import { HIGHWAY_ATTRIBUTES, TRIP_SCHEMA } from '../formats/roads/highway-schema.js';
import { readHighways } from '../formats/roads/read-highways.js';
import { BLOCK_SCHEMA, REGULATOR_SCHEMA } from '../gas/gas-system.js';
import { type Earthquake, type EarthquakeSettings, readEarthquake } from '../hazard/earthquake.js';
import { type Ground, readGround } from '../hazard/ground/ground.js';
import { isSusceptibility, readSusceptibility } from '../hazard/ground/liquefaction.js';
import type { ClassMap } from '../hazard/ground/mapped.js';
import { STRUCTURE_ATTRIBUTES, withOneUnit } from '../highways/structure-schema.js';
import type { ModelSet } from '../models/model.js';
import { EQUIPMENT_SCHEMA, POWER_LINE_SCHEMA } from '../power/power-schema.js';
import { addFindings, type Findings, noFindings } from '../problems/findings.js';
import { gatherProblems } from '../problems/input-error.js';
import { SHELTER_SCHEMA } from '../streets/shelters.js';
import { STREET_SCHEMA } from '../streets/street-kinds.js';
import {
  FACILITY_ATTRIBUTES,
  MINOR_PIPE_SCHEMA,
  PIPE_SCHEMA,
  PIPE_TOTAL_SCHEMA,
  VALVE_ATTRIBUTES,
} from '../water/pipe-schema.js';
import { type EventSet, readEvents } from './events/read-events.js';
import { layerSource, type Study } from './load-study.js';
import { readBuildingsAside } from './read-aside.js';
import { readStudyReports } from './reports/town-reports.js';
import { type LayerSettings, PLACE_KEYS } from './schema/layers.js';
import type { Summary } from './summary.js';
import { valueAt } from './study-problems.js';

const BACKDROP_SCHEMA = { theme: 'any', geometry: ['polygon'], attributes: {} } as const;

const STRUCTURES = {
  theme: 'places',
  geometry: ['point', 'line', 'polygon'],
  attributes: STRUCTURE_ATTRIBUTES,
} as const;

interface StudyLayer extends LayerSchema {
  /** A plain table if every row fills this attribute, and otherwise points. */
  placedWithout?: string;
}

/** The keys of a study that are plain layers, with what each must hold. */
const LAYERS = {
  buildings: BUILDING_SCHEMA,
  building_counts: COUNT_SCHEMA,
  zones: ZONE_SCHEMA,
  'damage.observed': OBSERVED_SCHEMA,
  'streets.network': STREET_SCHEMA,
  'streets.shelters': SHELTER_SCHEMA,
  'highways.network': { theme: 'streets', geometry: ['line'], attributes: HIGHWAY_ATTRIBUTES },
  'highways.bridges': STRUCTURES,
  'highways.tunnels': STRUCTURES,
  'highways.trips': TRIP_SCHEMA,
  'water.network': PIPE_SCHEMA,
  'water.minor_pipes': MINOR_PIPE_SCHEMA,
  'water.minor_pipe_totals': PIPE_TOTAL_SCHEMA,
  'water.valves': { theme: 'places', geometry: [], attributes: VALVE_ATTRIBUTES, placedWithout: 'node' },
  'water.facilities': { theme: 'any', geometry: [], attributes: FACILITY_ATTRIBUTES },
  'power.substations': EQUIPMENT_SCHEMA,
  'power.plants': EQUIPMENT_SCHEMA,
  'power.circuits': EQUIPMENT_SCHEMA,
  'power.lines': POWER_LINE_SCHEMA,
  'gas.blocks': BLOCK_SCHEMA,
  'gas.regulators': REGULATOR_SCHEMA,
  'gas.pipes': MINOR_PIPE_SCHEMA,
  'map.water': BACKDROP_SCHEMA,
  'map.parks': BACKDROP_SCHEMA,
} satisfies Record<string, StudyLayer>;

export type Layers = { [Key in keyof typeof LAYERS]?: Layer<(typeof LAYERS)[Key]['attributes']> };

export interface LayerInputs {
  layers: Layers;
  places: Partial<Record<(typeof PLACE_KEYS)[number], Places>>;
}

export interface HazardInputs {
  earthquake: Earthquake;
  events?: EventSet;
  ground: Ground;
  susceptibility?: ClassMap;
  reports: Awaited<ReturnType<typeof readStudyReports>>;
}

export type Inputs = LayerInputs & HazardInputs;

export function listedInputs(
  files: readonly ({ source?: LayerSource; count: number; credit?: string } | undefined)[],
): Summary['inputs'] {
  return [...new Set(files)].flatMap((one) =>
    one?.source ? [{ layer: one.source.key ?? '', file: one.source.file, rows: one.count, credit: one.credit }] : [],
  );
}

/** The layer at a dotted key of the study, if it has one there. */
function sourceAt(study: Study, key: string): LayerSource | undefined {
  const stated = valueAt(study.settings, key.split('.'));
  return typeof stated === 'string' || (typeof stated === 'object' && stated !== null && 'file' in stated)
    ? layerSource(study, key, stated as LayerSettings)
    : undefined;
}

async function readStudyLayer(
  study: Study,
  source: LayerSource,
  schema: StudyLayer,
  findings: Findings,
): Promise<Layer<Attributes>> {
  if (source.key === 'highways.network') return readHighways(source, sourceAt(study, 'highways.nodes'), findings);
  if (source.key === 'water.network')
    return readLayer({ ...source, place: study.settings.water?.place }, schema, findings);
  if (schema === STRUCTURES) return readPlacedIfDrawn(withOneUnit(source), schema, findings);
  if (schema === POWER_LINE_SCHEMA || schema === BLOCK_SCHEMA) return readPlacedIfDrawn(source, schema, findings);
  return schema.placedWithout
    ? readKeyedOrPlaced(source, schema.attributes, schema.placedWithout, findings)
    : readLayer(source, schema, findings);
}

/** Reads the shaking, the ground and the field reports. Throws one error with the problems of all. */
export async function readHazard(study: Study, models: ModelSet, findings: Findings): Promise<HazardInputs> {
  const { ground: stated = {}, liquefaction } = study.settings;
  const numberOrLayer = (name: 'vs30' | 'amplification'): number | LayerSource | undefined =>
    sourceAt(study, `ground.${name}`) ?? (stated[name] as number | undefined);
  const groundSettings = {
    ...stated,
    vs30: numberOrLayer('vs30'),
    amplification: numberOrLayer('amplification'),
    classes: sourceAt(study, 'ground.classes'),
    borings: sourceAt(study, 'ground.borings'),
  };
  const named = liquefaction?.susceptibility;
  const classes =
    typeof named === 'string' && isSusceptibility(named) ? named : sourceAt(study, 'liquefaction.susceptibility');
  const set = sourceAt(study, 'earthquake.events');
  const [earthquake, events, ground, susceptibility, reports] = await gatherProblems(
    () => readEarthquake(earthquakeSettings(study), models, findings),
    () => set && readEvents(set, study.settings.earthquake.shown, findings),
    () => readGround(groundSettings, models, findings),
    () => (classes === undefined ? undefined : readSusceptibility(classes, findings)),
    () => readStudyReports(study, findings),
  );
  // Thresholds may be given for the classes of the ground, in place of a layer of their own.
  const fallback = liquefaction?.thresholds_gal && ground.classes;
  return {
    events,
    ground,
    reports,
    earthquake: { ...earthquake, ...events?.shown.shaking },
    susceptibility: susceptibility ?? fallback,
  };
}

/** Reads the other files of a study. Throws one error with the problems of all. */
export async function readLayers(study: Study, findings: Findings, threads?: number): Promise<LayerInputs> {
  const present = Object.entries<StudyLayer>(LAYERS).flatMap(([key, schema]) => {
    const source = sourceAt(study, key);
    return source ? [{ key, source, schema }] : [];
  });
  const aside = present[0]?.key === 'buildings' ? await readBuildingsAside(present[0].source, threads) : undefined;
  // Each has findings of its own, so that their order does not depend on which is read first.
  const found = present.map(noFindings);
  const outcomes: Promise<Layer<Attributes>>[] = [];
  for (const [i, { source, schema }] of present.entries()) {
    outcomes[i] = i === 0 && aside ? aside(found[i]) : readStudyLayer(study, source, schema, found[i]);
    const settled = outcomes[i].catch(() => undefined);
    if (i > 0 || !aside) await settled;
  }
  const [read, places] = await gatherProblems(
    () => gatherProblems(...outcomes.map((outcome, i) => () => outcome.finally(() => addFindings(findings, found[i])))),
    () =>
      gatherProblems(
        ...PLACE_KEYS.map((key) => () => {
          const stated = sourceAt(study, key) ?? (valueAt(study.settings, key.split('.')) as StatedPlace[] | undefined);
          return stated && readPlaces(stated, key, findings);
        }),
      ),
  );
  return {
    places: Object.fromEntries(PLACE_KEYS.flatMap((key, i) => (places[i] ? [[key, places[i]]] : []))),
    layers: Object.fromEntries(present.map(({ key }, i) => [key, read[i]])),
  };
}

function earthquakeSettings(study: Study): EarthquakeSettings {
  const { shakemap, rupture, rasters, source, uniform, model, interpolation, variability } = study.settings.earthquake;
  const [grid, slipped] = [shakemap, rupture].map(
    (stated, i) =>
      stated &&
      layerSource(
        study,
        `earthquake.${i === 0 ? 'shakemap' : 'rupture'}`,
        typeof stated === 'string' ? stated : stated.file,
      ),
  );
  const slip = Object.fromEntries(
    Object.entries(typeof rupture === 'object' ? rupture : {}).filter(([key]) => key !== 'file'),
  );
  return {
    ...{ source, uniform, model, interpolation, variability },
    shakemap: grid ? { grid, uncertainty: sourceAt(study, 'earthquake.shakemap.uncertainty') } : undefined,
    rupture: slipped ? { source: slipped, slip } : undefined,
    rasters:
      sourceAt(study, 'earthquake.rasters') ??
      (rasters
        ? Object.fromEntries(Object.keys(rasters).map((name) => [name, sourceAt(study, `earthquake.rasters.${name}`)]))
        : undefined),
    stations: sourceAt(study, 'earthquake.stations'),
  };
}
