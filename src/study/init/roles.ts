import { BUILDING_SCHEMA } from '../../buildings/building-schema.js';
import { OBSERVED_SCHEMA } from '../../buildings/damage-update.js';
import { COUNT_SCHEMA } from '../../buildings/zones/counts.js';
import { PLACE_ATTRIBUTES } from '../../formats/places.js';
import { STATION_SCHEMA } from '../../hazard/stations/read-stations.js';
import { PIPE_SCHEMA, VALVE_ATTRIBUTES } from '../../water/pipe-schema.js';
import { ZONE_SCHEMA } from '../../buildings/zones/zones.js';
import type { LayerSchema } from '../../formats/layer.js';
import { columnFor, type Survey } from '../../formats/survey.js';
import { boundsOf } from '../../geo/bounds.js';
import { planeAround, toMetres } from '../../geo/plane.js';
import { lineLength } from '../../geo/lines.js';
import { signedArea } from '../../geo/polygons.js';
import { PART, partXy } from '../../geo/shapes.js';
import { BORING_SCHEMA } from '../../hazard/ground/borings.js';
import { VS30 } from '../../hazard/ground/ground.js';
import { HIGHWAY_ATTRIBUTES, TRIP_SCHEMA } from '../../formats/roads/highway-schema.js';
import { STRUCTURE_ATTRIBUTES } from '../../highways/structure-schema.js';
import { REGULATOR_SCHEMA } from '../../gas/gas-system.js';
import { EQUIPMENT_SCHEMA } from '../../power/power-schema.js';
import { SHELTER_SCHEMA } from '../../streets/shelters.js';
import { STREET_SCHEMA } from '../../streets/street-kinds.js';

/** A key of the study that a file may fill. */
export interface Role {
  key: string;
  schema: LayerSchema;
  /** For the comment above it. */
  about: string;
  /** Attributes that matter enough to mention when a file lacks them, and whose presence points to this role. */
  telling: readonly string[];
  /** A key without which this one is of no use. */
  needs?: string;
  /** A key that makes this one needless. */
  insteadOf?: string;
  /** What such files are called. */
  named: RegExp;
  /** How likely a file is to be this, from its shapes alone. */
  byShape(survey: Survey): number;
}

/** Road polygons are long and thin, or lie edge to edge. Most buildings are compact, and stand apart. */
function isPaved({ sample: drawn, crs }: Survey): boolean {
  const sample = crs?.inDegrees ? { ...drawn, xy: toMetres(planeAround(boundsOf(drawn.xy)), drawn.xy) } : drawn;
  const { xy, vertexStart, partKind, count } = sample;
  const thin = partKind.filter(
    (_, part) => lineLength(partXy(sample, part)) ** 2 > 35 * Math.abs(signedArea(partXy(sample, part))),
  );
  if (thin.length > partKind.length / 2) return true;
  const owners = new Map<string, number>();
  const touching = new Set<number>();
  partKind.forEach((_, part) => {
    for (let v = vertexStart[part]; v < vertexStart[part + 1]; v++) {
      const other = owners.get(`${xy[2 * v]} ${xy[2 * v + 1]}`) ?? part;
      if (other !== part) touching.add(other).add(part);
      owners.set(`${xy[2 * v]} ${xy[2 * v + 1]}`, part);
    }
  });
  return touching.size > 0.9 * partKind.length || partKind.filter((kind) => kind === PART.hole).length > count / 2;
}

/** The median diagonal of the shapes' boxes, roughly in metres. */
function typicalSizeM({ sample: { xy, vertexStart, partKind }, crs }: Survey): number {
  const sizes = Array.from(partKind, (_, part) => {
    const [first, middle] = [vertexStart[part], (vertexStart[part] + vertexStart[part + 1]) >> 1];
    return Math.hypot(xy[2 * first] - xy[2 * middle], xy[2 * first + 1] - xy[2 * middle + 1]);
  });
  return sizes.sort((a, b) => a - b)[sizes.length >> 1] * (crs?.inDegrees ? 1e5 : 1);
}

export const ROLES: readonly Role[] = [
  {
    key: 'earthquake.stations',
    schema: STATION_SCHEMA,
    about: 'Readings of stations',
    telling: ['pgv_cms', 'pga_gal', 'si_cms', 'jma_intensity'],
    named: /station|震度|観測/i,
    byShape: () => -1,
  },
  {
    key: 'ground.vs30',
    schema: { theme: 'any', geometry: ['polygon'], attributes: { vs30: VS30 } },
    about: 'Vs30 in m/s',
    telling: ['vs30'],
    named: /vs30|amp-vs400/i,
    byShape: () => 0,
  },
  {
    key: 'buildings',
    schema: BUILDING_SCHEMA,
    about: 'Building footprints',
    telling: ['structure', 'year', 'storeys', 'height_m'],
    named: /build|bldg|blda|house|footprint|tatemono|建物|建築|家屋/i,
    byShape: (survey) => (typicalSizeM(survey) > 80 ? -3 : isPaved(survey) ? 0 : 1),
  },
  {
    key: 'zones',
    schema: ZONE_SCHEMA,
    about: 'Zones, with their people',
    telling: ['people', 'municipality'],
    named: /zone|tract|census|small_area|r2ka|h27ka|町丁|小地域/i,
    byShape: (survey) => (typicalSizeM(survey) > 80 ? 0 : -3),
  },
  {
    key: 'building_counts',
    needs: 'zones',
    insteadOf: 'buildings',
    schema: COUNT_SCHEMA,
    about: 'Buildings counted by zone',
    telling: ['zone', 'count'],
    named: /count|棟数/i,
    byShape: () => -2,
  },
  {
    key: 'damage.observed',
    needs: 'zones',
    schema: OBSERVED_SCHEMA,
    about: 'Damage counted by zone',
    telling: ['zone', 'collapsed'],
    named: /observ|被害/i,
    byShape: () => -2,
  },
  {
    key: 'ground.borings',
    schema: BORING_SCHEMA,
    about: 'Boring logs',
    telling: ['n', 'bottom_m'],
    named: /boring|ボーリング|柱状/i,
    byShape: () => -2,
  },
  {
    key: 'streets.network',
    schema: STREET_SCHEMA,
    about: 'Streets',
    telling: ['width_m', 'class', 'lanes'],
    named: /road|street|way|_tran_|rdcl|douro|道路|街路|路線/i,
    byShape: (survey) => (survey.geometry === 'line' ? 1 : Number(isPaved(survey) && typicalSizeM(survey) < 150)),
  },
  {
    key: 'streets.shelters',
    needs: 'streets.network',
    schema: SHELTER_SCHEMA,
    about: 'Shelters, which are exits like wide streets',
    telling: ['name', 'earthquake'],
    named: /shelter|evac|emergency|refuge|hinan|避難/i,
    byShape: (survey) => (survey.geometry === 'point' ? 0 : -2),
  },
  {
    key: 'highways.network',
    schema: { theme: 'streets', geometry: ['line'], attributes: HIGHWAY_ATTRIBUTES },
    about: 'Highways',
    telling: ['lanes', 'speed_kmh', 'capacity', 'priority'],
    named: /highway|hwy|arterial|幹線|緊急輸送/i,
    byShape: () => -1.6,
  },
  {
    key: 'highways.trips',
    needs: 'highways.network',
    schema: TRIP_SCHEMA,
    about: 'Trips an hour',
    telling: ['origin', 'destination', 'trips'],
    named: /trips|demand|OD表/i,
    byShape: () => 0,
  },
  {
    key: 'highways.bridges',
    needs: 'highways.network',
    schema: { theme: 'any', geometry: ['point', 'line'], attributes: STRUCTURE_ATTRIBUTES },
    about: 'Bridges',
    telling: ['spans', 'skew_deg'],
    named: /bridge|橋/i,
    byShape: () => 0,
  },
  {
    key: 'water.network',
    schema: PIPE_SCHEMA,
    about: 'Water pipes',
    telling: ['material', 'diameter_mm'],
    named: /pipe|mains?\b|water|管/i,
    byShape: ({ format }) => (format === 'EPANET' ? 9 : -0.4),
  },
  {
    key: 'water.valves',
    needs: 'water.network',
    schema: { theme: 'any', geometry: ['point'], attributes: VALVE_ATTRIBUTES },
    about: 'Isolation valves',
    telling: [],
    named: /valve|弁/i,
    byShape: () => 0,
  },
  {
    key: 'water.hydrants',
    needs: 'water.network',
    schema: { theme: 'any', geometry: ['point'], attributes: PLACE_ATTRIBUTES },
    about: 'Hydrants',
    telling: [],
    named: /hydrant|消火栓/i,
    byShape: () => 0,
  },
  {
    key: 'power.substations',
    schema: EQUIPMENT_SCHEMA,
    about: 'Substations',
    telling: ['voltage_kv'],
    named: /substation|変電/i,
    byShape: (survey) => (survey.geometry === 'point' ? 0 : -1),
  },
  {
    key: 'gas.regulators',
    schema: REGULATOR_SCHEMA,
    about: 'Gas regulators',
    telling: ['block'],
    named: /regulator|governor|ガバナ|整圧/i,
    byShape: () => 0,
  },
];

export function tellingColumns(role: Role, survey: Survey): number {
  return role.telling.filter((name) => columnFor(survey, name, role.schema.attributes[name])).length;
}

/** How well a file fits a role. It does not fit at 0 or below. */
export function fitOf(role: Role, survey: Survey): number {
  const { geometry, source, count } = survey;
  const isTable = role.schema.geometry.length === 0;
  if (
    count === 0 ||
    (isTable
      ? tellingColumns(role, survey) < role.telling.length
      : !geometry || !role.schema.geometry.includes(geometry))
  )
    return 0;
  const name = source.layer ?? source.file.slice(source.file.lastIndexOf('/') + 1);
  return 3 * Number(role.named.test(name)) + 1.5 * tellingColumns(role, survey) + role.byShape(survey);
}
