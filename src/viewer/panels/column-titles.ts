import { modeName, say } from '../words.js';

/** English, Japanese and the unit. `*` stands for a way of travelling. */
const TITLES: Record<string, readonly [string, string, string?]> = {
  street_links: ['Street', '道路'],
  street_nodes: ['Crossing', '交差点'],
  buildings: ['Building', '建物'],
  repairs: ['Input repair', '入力の補正'],
  name: ['Name', '名称'],
  from: ['From', '始点'],
  to: ['To', '終点'],
  class: ['Class', '種別'],
  oneway: ['One-way', '一方通行'],
  length_m: ['Length', '延長', 'm'],
  width_m: ['Width', '幅員', 'm'],
  width_source: ['Width taken from', '幅員の根拠'],
  wide: ['Wide street', '広幅員道路'],
  island: ['Island number', '孤立区間の番号'],
  frontage_buildings: ['Buildings along it', '沿道の建物数'],
  in_building_data: ['Within the building data', '建物データの範囲内'],
  pgv_cms: ['Shaking (PGV)', '最大速度', 'cm/s'],
  exit: ['Exit', '避難先'],
  shelter: ['Shelter', '避難場所'],
  structure: ['Structure', '構造'],
  structure_source: ['Structure is', '構造の根拠'],
  year: ['Built', '建築年'],
  storeys: ['Storeys', '階数'],
  height_m: ['Height', '高さ', 'm'],
  footprint_m2: ['Footprint', '建築面積', 'm²'],
  p_collapse: ['Collapses', '全壊確率'],
  p_half_collapse: ['Half collapses', '半壊確率'],
  layer: ['Layer', 'レイヤ'],
  action: ['What was done', '内容'],
  ids: ['Rows', '対象'],
  distance_m: ['Distance', '距離', 'm'],
  'too_narrow_*': ['Too narrow already', '地震前から幅が不足'],
  'p_blocked_*': ['Cannot be passed', '通行できない確率'],
  'reachable_before_*': ['Way out before', '地震前の経路'],
  'distance_*_m': ['To the nearest exit', '避難距離', 'm'],
  'p_shortest_*': ['Shortest route is open', '最短経路を通れる確率'],
  'p_safest_*': ['Most reliable route is open', '最も確実な経路を通れる確率'],
  'p_reach_*': ['Some route is open', 'いずれかの経路を通れる確率'],
};

export interface ColumnTitle {
  title: string;
  unit?: string;
  /** Heads the columns of one way of travelling. */
  group?: string;
}

/** The name of a table or a column for a reader. One that is not listed keeps its own. */
export function titleOf(name: string, modes: readonly string[] = []): ColumnTitle {
  for (const mode of ['', ...modes]) {
    const key = Object.keys(TITLES).find((pattern) => pattern.replace('*', () => mode) === name);
    if (key)
      return {
        title: say(TITLES[key][0], TITLES[key][1]),
        unit: TITLES[key][2],
        group: mode ? modeName(mode) : undefined,
      };
  }
  return { title: name };
}
