import { BUILDING_SCHEMA } from '../buildings/building-schema.js';
import { type Buildings, prepareBuildings } from '../buildings/buildings.js';
import type { Attributes, Layer, LayerSchema } from '../formats/layer.js';
import { readLayer } from '../formats/read-layer.js';
import type { Bounds } from '../geo/bounds.js';
import { type Plane, planeAround } from '../geo/plane.js';
import type { Shapes } from '../geo/shapes.js';
import { type Ground, readGround } from '../hazard/ground.js';
import { modelSet } from '../models/catalogue.js';
import type { ModelSet } from '../models/model.js';
import { type Findings, noFindings } from '../problems/findings.js';
import { gatherProblems } from '../problems/input-error.js';
import { SHELTER_SCHEMA } from '../streets/shelters.js';
import { STREET_SCHEMA } from '../streets/street-kinds.js';
import { prepareStreets, type Streets, warnOfMissingBuildings } from '../streets/streets.js';
import { type PlacedLayer, studyArea } from './extent.js';
import { layerSource, type Study } from './load-study.js';
import type { LayerSettings } from './schema.js';
import type { Summary } from './summary.js';

/** Everything of a study that does not depend on the earthquake. */
export interface Town {
  study: Study;
  area: Bounds;
  plane: Plane;
  ground: Ground;
  buildings?: Buildings;
  streets?: Streets;
  /** Polygons to draw under the results. */
  backdrop: { water?: Shapes; parks?: Shapes };
  inputs: Summary['inputs'];
  models: ModelSet;
  findings: Findings;
}

const BACKDROP_SCHEMA = { theme: 'any', geometry: ['polygon'], attributes: {} } as const;

/** Reads every layer of a study, and joins them. Throws one error with the problems of all layers. */
export async function prepareTown(study: Study, findings = noFindings()): Promise<Town> {
  const { settings } = study;
  const read =
    <A extends Attributes>(key: string, layer: LayerSettings | undefined, schema: LayerSchema<A>) =>
    (): Promise<Layer<A>> | undefined =>
      layer === undefined ? undefined : readLayer(layerSource(study, key, layer), schema, findings);
  const vs30 = settings.ground?.vs30;
  const [models, ground, buildingLayer, streetLayer, shelters, water, parks] = await gatherProblems(
    () => modelSet(settings.coefficients),
    () =>
      readGround(
        vs30 === undefined || typeof vs30 === 'number' ? vs30 : layerSource(study, 'ground.vs30', vs30),
        findings,
      ),
    read('buildings', settings.buildings, BUILDING_SCHEMA),
    read('streets.network', settings.streets?.network, STREET_SCHEMA),
    read('streets.shelters', settings.streets?.shelters, SHELTER_SCHEMA),
    read('map.water', settings.map?.water, BACKDROP_SCHEMA),
    read('map.parks', settings.map?.parks, BACKDROP_SCHEMA),
  );
  const present = (...layers: (PlacedLayer | undefined)[]): PlacedLayer[] =>
    layers.filter((layer) => layer !== undefined);
  const area = studyArea(present(streetLayer, buildingLayer), present(shelters));
  const plane = planeAround(area);

  const buildings = buildingLayer && prepareBuildings(buildingLayer, plane, models, findings);
  const streets =
    streetLayer &&
    prepareStreets({ network: streetLayer, shelters }, buildings, settings.streets ?? {}, { plane, models, findings });
  if (streets) warnOfMissingBuildings(streets, Boolean(buildings), findings);
  const inputs = present(ground.layer, buildingLayer, streetLayer, shelters, water, parks).map(
    ({ source, count, credit }) => ({
      layer: source.key ?? '',
      file: source.file,
      rows: count,
      credit,
    }),
  );
  return {
    study,
    area,
    plane,
    ground,
    buildings,
    streets,
    backdrop: { water: water?.shapes, parks: parks?.shapes },
    inputs,
    models,
    findings,
  };
}
