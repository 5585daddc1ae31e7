import { type Buildings, prepareBuildings } from '../buildings/buildings.js';
import { type ZoneCount, zoneCounts } from '../buildings/damage-update.js';
import { countedBuildings } from '../buildings/zones/counts.js';
import { type Population, populationOf } from '../buildings/zones/population.js';
import { selectZones, type Zones, zonesAt, zonesOf, zonesOfBuildings } from '../buildings/zones/zones.js';
import { type GasSystem, prepareGas } from '../gas/gas-system.js';
import { type Bounds, boundsOf, pointsOf, type Points, unionOfBounds } from '../geo/bounds.js';
import { type Plane, planeAround } from '../geo/plane.js';
import type { Shapes } from '../geo/shapes.js';
import { shakingSource } from '../hazard/earthquake.js';
import { type Highways, prepareHighways } from '../highways/highways.js';
import type { ModelSet } from '../models/model.js';
import { type PowerSystem, preparePower } from '../power/power-system.js';
import { type Findings, noFindings, noteRepair } from '../problems/findings.js';
import { inputError } from '../problems/input-error.js';
import { prepareStreets, type Streets, warnOfMissingBuildings } from '../streets/streets.js';
import type { WaterSystem } from '../water/water-system.js';
import { type Ties, tiesOf } from './dependence/ties.js';
import { type PlacedLayer, refuseFarOff, studyArea, zonesArea } from './extent.js';
import type { Study } from './load-study.js';
import { type Inputs, listedInputs } from './read-inputs.js';
import { checkPlacement, waterOf } from './prepare-water.js';
import type { Summary } from './summary.js';

/** The layers of a study, joined to one another. None of it depends on the earthquake. */
export interface JoinedLayers {
  /** Of everything that is analysed, and of what the mesh is to cover. */
  area: Bounds;
  mapped: Bounds;
  plane: Plane;
  buildings?: Buildings;
  zones?: Zones;
  population: Population;
  observed?: ZoneCount[];
  streets?: Streets;
  highways?: Highways;
  water?: WaterSystem;
  power?: PowerSystem;
  gas?: GasSystem;
  ties: Ties;
  /** Polygons to draw under the results. */
  backdrop: { water?: Shapes; parks?: Shapes };
  inputs: Summary['inputs'];
}

const present = <Item>(...items: (Item | undefined)[]): Item[] => items.filter((item) => item !== undefined);

export async function joinLayers(
  study: Study,
  inputs: Inputs,
  models: ModelSet,
  findings: Findings,
): Promise<JoinedLayers> {
  const { settings } = study;
  const { layers, ground } = inputs;
  const [west, south, east, north] = settings.mesh?.bounds ?? [];
  const stated = west === undefined ? undefined : { west, south, east, north };
  checkPlacement(study, inputs, findings);
  const networks = present<PlacedLayer>(layers['streets.network'], layers['highways.network'], layers['water.network']);
  const analysed = [...networks, ...present<PlacedLayer>(layers.buildings, layers['water.minor_pipes'])];
  // A grid reaches far beyond the town that it serves, so these need not overlap the rest.
  const utilities = present<PlacedLayer>(
    layers['power.substations'],
    layers['power.plants'],
    layers['power.circuits'],
    layers['gas.blocks'],
    layers['gas.regulators'],
    layers['gas.pipes'],
  ).filter(({ shapes }) => shapes.count > 0);
  const core =
    analysed.length > 0
      ? studyArea(analysed, present<PlacedLayer>(layers['streets.shelters'], layers.zones))
      : layers.zones
        ? zonesArea(layers.zones)
        : utilities.length > 0
          ? unionOfBounds(utilities.map(zonesArea))
          : (stated ?? areaOfShaking(inputs, models));
  refuseFarOff(utilities, core);
  const plane = planeAround(core);

  const drawn = layers.buildings && prepareBuildings(layers.buildings, plane, models, findings);
  const anchors = present(drawn?.centres, ...networks.map(({ shapes }) => pointsOf(shapes.xy)));
  const allZones = layers.zones && zonesOf(layers.zones, findings);
  const zones =
    layers.zones &&
    allZones &&
    zonesInUse(
      allZones,
      (layers.building_counts ?? layers['water.minor_pipe_totals']) ? [] : anchors,
      layers.zones.source.file,
      findings,
    );
  const counted = zones && layers.building_counts && countedBuildings(layers.building_counts, zones, models, findings);
  const buildings = drawn ?? counted;
  const zoneOf =
    counted?.zone ??
    (zones && drawn
      ? zonesOfBuildings(zones, drawn.centres, plane, findings)
      : new Int32Array(buildings?.count ?? 0).fill(-1));
  const population = populationOf(zones, buildings, zoneOf, plane, findings);
  const observed =
    layers['damage.observed'] &&
    zones &&
    allZones &&
    buildings &&
    zoneCounts(layers['damage.observed'], { zones, all: allZones }, buildings, population, findings);

  const network = layers['streets.network'];
  const built = buildings && { buildings, counted: counted && zones && { zones, zone: counted.zone } };
  const streets =
    network &&
    prepareStreets({ network, shelters: layers['streets.shelters'] }, built, settings.streets ?? {}, {
      plane,
      models,
      findings,
    });
  if (streets) warnOfMissingBuildings(streets, Boolean(buildings), findings);

  const roads = layers['highways.network'];
  const onRoads = {
    bridges: layers['highways.bridges'],
    tunnels: layers['highways.tunnels'],
    trips: layers['highways.trips'],
    bases: inputs.places['highways.bases'],
    sites: inputs.places['highways.sites'],
  };
  const highways =
    roads &&
    (await prepareHighways({ ...onRoads, network: roads }, built, settings.highways ?? {}, {
      plane,
      models,
      findings,
    }));
  const water = await waterOf(study, inputs, { plane, zones, population, classes: ground.classes, models, findings });

  const equipment = {
    substation: layers['power.substations'],
    plant: layers['power.plants'],
    circuit: layers['power.circuits'],
    lines: layers['power.lines'],
  };
  const power = settings.power && preparePower(equipment, settings.power, { plane, population, models, findings });
  const gas =
    settings.gas &&
    prepareGas(
      { blocks: layers['gas.blocks'], regulators: layers['gas.regulators'], pipes: layers['gas.pipes'] },
      { plane, population, findings },
    );

  const area = unionOfBounds(
    present(core, zones && boundsOf(zones.shapes.xy), ...utilities.map(({ shapes }) => boundsOf(shapes.xy))),
  );
  return {
    ...{ area, plane, buildings, zones, population, observed, streets, highways, water, power, gas },
    mapped: stated ?? area,
    ties: tiesOf({ water, power, highways }, settings.dependence, findings),
    backdrop: { water: layers['map.water']?.shapes, parks: layers['map.parks']?.shapes },
    inputs: listedInputs([...Object.values(layers), ...Object.values(inputs.places)]),
  };
}

function areaOfShaking({ earthquake, ground }: Inputs, models: ModelSet): Bounds {
  const { bounds } = shakingSource(earthquake, { ground, models, findings: noFindings() });
  if (bounds) return bounds;
  throw inputError(
    'study',
    'There is nothing to analyse.',
    'Add buildings, zones or a network; or mesh.bounds, to map the shaking alone.',
  );
}

/** The zones that hold any of the points; all of them if there are no points. */
function zonesInUse(all: Zones, anchors: readonly Points[], file: string, findings: Findings): Zones {
  if (anchors.length === 0) return all;
  const used = new Set(anchors.flatMap((points) => [...new Set(zonesAt(all, points))]));
  const kept = [...all.ids.keys()].filter((zone) => used.has(zone));
  if (kept.length === 0)
    throw inputError(
      file,
      'None of its zones holds any of the buildings or networks.',
      'Check that it is of the same place, and check zones.crs.',
    );
  noteRepair(findings, {
    layer: 'zones',
    action: 'Zones that hold nothing of the study, left out',
    count: all.count - kept.length,
  });
  return selectZones(all, kept);
}
