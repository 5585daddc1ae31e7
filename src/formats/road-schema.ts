import type { AttributeValues } from './layer.js';
import { directionsOf, LENGTH, LINK_ENDS, NAME, ONEWAY, words, yesOrNo } from './vocabulary.js';

/** The classes are those of OSM's `highway` tag. */
export const ROAD_ATTRIBUTES = {
  id: { type: 'text', names: ['link_id', 'リンクID', 'osm_id', 'gml_id', 'feature id'], unique: true },
  ...LINK_ENDS,
  name: NAME,
  class: {
    type: 'choice',
    names: words('highway fclass 道路種別'),
    othersAreUnknown: true,
    unknown: words('yes road'),
    choices: {
      motorway: words('motorway_link 高速道路 自動車専用道路'),
      trunk: words('国道 一般国道'),
      primary: ['主要地方道'],
      secondary: words('都道府県道 都道 県道 府道'),
      tertiary: [],
      ramp: words('trunk_link primary_link secondary_link tertiary_link'),
      unclassified: ['busway'],
      residential: words('市道 区道 町道 村道 市町村道 市区町村道'),
      living_street: ['私道'],
      service: [],
      track: words('track_grade1 track_grade2 track_grade3 track_grade4 track_grade5 農道 林道'),
      pedestrian: ['歩行者専用道路'],
      cycleway: [],
      footway: ['歩道'],
      steps: ['階段'],
      path: words('bridleway trail'),
      sidewalk: ['crossing'],
      indoor: words('corridor elevator platform'),
      unbuilt: words('construction proposed planned abandoned razed disused raceway rest_area services bus_stop'),
    },
  },
  width_m: {
    type: 'number',
    unit: 'm',
    names: words('est_width 幅員 道路幅員 全幅員 幅'),
    min: 0,
    max: 200,
    zeroIsUnknown: true,
  },
  width_class: { type: 'text', names: words('yh:WIDTH rnkWidth 幅員区分') },
  lanes: { type: 'number', names: ['車線数'], min: 0, max: 30, zeroIsUnknown: true },
  oneway: ONEWAY,
  length_m: LENGTH,
  layer: { type: 'number', names: words('階層 lvOrder'), min: -20, max: 20, othersAreUnknown: true },
  bridge: {
    ...yesOrNo(...words('viaduct boardwalk cantilever covered movable trestle aqueduct')),
    names: words('橋梁 高架'),
    othersAreUnknown: true,
  },
  tunnel: {
    type: 'choice',
    names: ['トンネル'],
    choices: { ...yesOrNo('culvert', 'avalanche_protector').choices, building_passage: [] },
    othersAreUnknown: true,
  },
  junction: { type: 'text' },
  footway: { type: 'text', names: ['cycleway', 'path'] },
  area: { type: 'text' },
  indoor: { type: 'text' },
  level: { type: 'text' },
} as const;

export type RoadValues = { [Name in keyof typeof ROAD_ATTRIBUTES]: AttributeValues<(typeof ROAD_ATTRIBUTES)[Name]> };

/** Each row's height in the stack of roads: its layer, or else 1 for a bridge and -1 for a tunnel. */
export function levelsOf({ layer, bridge, tunnel }: RoadValues): Float64Array {
  // Exports often write 0 for a layer that was not stated.
  return layer.map((stated, row) => stated || (bridge[row] === 'yes' ? 1 : tunnel[row] === 'yes' ? -1 : 0));
}

/** As stated; a roundabout is one-way without saying so. */
export function roadDirections({ oneway, junction }: RoadValues): Int8Array {
  return directionsOf(oneway.map((stated, row) => stated ?? (junction[row] === 'roundabout' ? 'yes' : null)));
}
