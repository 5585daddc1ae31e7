import type { Layer } from '../layer.js';
import { ROAD_ATTRIBUTES } from '../road-schema.js';
import { words, yesOrNo } from '../vocabulary.js';

const { class: streetClass } = ROAD_ATTRIBUTES;
const size = (
  max: number,
  ...names: string[]
): { type: 'number'; names: string[]; min: number; max: number; zeroIsUnknown: true } => ({
  type: 'number',
  names,
  min: 0,
  max,
  zeroIsUnknown: true,
});

export const HIGHWAY_ATTRIBUTES = {
  ...ROAD_ATTRIBUTES,
  class: {
    ...streetClass,
    names: [...streetClass.names, 'road_type', 'facility_type'],
    unknown: [...streetClass.unknown, 'hot', 'connector', 'centroid_connector'],
    choices: {
      ...streetClass.choices,
      motorway: [...streetClass.choices.motorway, 'freeway'],
      trunk: [...streetClass.choices.trunk, 'highway'],
      secondary: [...streetClass.choices.secondary, 'arterial'],
      tertiary: ['collector'],
      ramp: [...streetClass.choices.ramp, 'on_ramp', 'off_ramp'],
    },
  },
  lanes: { ...ROAD_ATTRIBUTES.lanes, names: [...ROAD_ATTRIBUTES.lanes.names, 'NumOfLanes'] },
  directed: yesOrNo(),
  roadway_width_m: { ...size(200, '車道幅員', 'carriageway_width', 'width:carriageway'), unit: 'm' },
  sidewalk_width_m: { type: 'number', unit: 'm', names: words('歩道幅員 sidewalk:width'), min: 0, max: 50 },
  speed_kmh: { ...size(200, 'free_speed', 'maxspeed', '速度', '規制速度'), unit: 'km/h', othersAreUnknown: true },
  max_mph: size(130),
  capacity: size(1e12, '交通容量'),
  free_flow_min: { type: 'number', names: ['free_flow_time'], min: 0, max: 1e9 },
  b: { type: 'number', names: ['vdf_alpha'], min: 0, max: 1e12 },
  power: { type: 'number', names: ['vdf_beta'], min: 0, max: 20 },
  priority: {
    type: 'choice',
    names: words('緊急輸送道路 優先度'),
    choices: {
      1: words('first 第1次 第一次 1次'),
      2: words('second 第2次 第二次 2次'),
      3: words('third 第3次 第三次 3次'),
    },
    unknown: words('0 none なし'),
  },
  /** Which of its ends are zones that no trip may pass through. */
  centroid_end: { type: 'choice', choices: { from: [], to: [], fromto: ['both'] } },
} as const;

export interface HighwayLayer extends Layer<typeof HIGHWAY_ATTRIBUTES> {
  /** For GMNS, the node that stands for each zone. */
  zoneNodes?: Map<string, string>;
}

export const ROAD_NODE_ATTRIBUTES = {
  id: { type: 'text', names: [...words('node_id node'), 'feature id'], unique: true, required: true },
  zone_id: { type: 'text' },
  node_type: { type: 'text' },
} as const;

export const TRIP_SCHEMA = {
  theme: 'any',
  geometry: [],
  attributes: {
    origin: { type: 'text', names: words('from o origin_nid orig_taz o_zone_id o_node_id 発 出発'), required: true },
    destination: { type: 'text', names: words('to d destin_nid dest_taz d_zone_id d_node_id 着 到着'), required: true },
    trips: { type: 'number', names: words('total volume demand flow vehicles 交通量 台数'), min: 0, max: 1e9 },
    hour: { type: 'number', min: 0, max: 48 },
  },
} as const;
export type TripLayer = Layer<typeof TRIP_SCHEMA.attributes>;
