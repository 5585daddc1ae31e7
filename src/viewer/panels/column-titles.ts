import { modeName, say } from '../words.js';

/** What one row of each table is. */
const ROWS: Record<string, readonly [string, string]> = {
  street_links: ['Street', '道路'],
  street_nodes: ['Crossing', '交差点'],
  buildings: ['Building', '建物'],
  zones: ['Zone', '地区'],
  municipalities: ['Municipality', '市区町村'],
  mesh: ['Mesh cell', 'メッシュ'],
  stations: ['Station', '観測点'],
  borings: ['Boring', 'ボーリング'],
  repairs: ['Input repair', '入力の補正'],
};

/** English, Japanese and the unit. `*` stands for a way of travelling. */
const TITLES: Record<string, readonly [string, string, string?]> = {
  buildings: ['Buildings', '棟数'],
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
  p_collapse_min: ['Collapses, lowest model', '全壊確率（最小）'],
  p_collapse_max: ['Collapses, highest model', '全壊確率（最大）'],
  count: ['Buildings it stands for', '代表する棟数'],
  zone: ['Zone', '地区'],
  municipality: ['Municipality', '市区町村'],
  code: ['Code', 'コード'],
  people: ['People', '人口'],
  coverage: ['Area within the building data', '建物データのある面積の割合'],
  people_covered: ['People within it', 'その範囲の人口'],
  pga_gal: ['Shaking (PGA)', '最大加速度', 'gal'],
  si_cms: ['SI value', 'SI値', 'cm/s'],
  jma_intensity: ['JMA intensity', '計測震度'],
  jma_class: ['JMA class', '震度階級'],
  p_liquefaction: ['Liquefies', '液状化する確率'],
  people_jma_4_or_less: ['People in JMA 4 or less', '震度4以下の人口'],
  people_jma_5l: ['People in JMA 5 lower', '震度5弱の人口'],
  people_jma_5u: ['People in JMA 5 upper', '震度5強の人口'],
  people_jma_6l: ['People in JMA 6 lower', '震度6弱の人口'],
  people_jma_6u: ['People in JMA 6 upper', '震度6強の人口'],
  people_jma_7: ['People in JMA 7', '震度7の人口'],
  collapsed: ['Collapsed', '全壊棟数'],
  collapsed_low: ['Collapsed, low end', '全壊棟数（下限）'],
  collapsed_high: ['Collapsed, high end', '全壊棟数（上限）'],
  collapsed_min: ['Collapsed, lowest model', '全壊棟数（最小のモデル）'],
  collapsed_max: ['Collapsed, highest model', '全壊棟数（最大のモデル）'],
  observed_collapsed: ['Collapsed, as counted', '全壊棟数（調査）'],
  half_collapsed: ['Half collapsed', '半壊棟数'],
  deaths: ['Deaths', '死者'],
  injured: ['Injured', '負傷者'],
  seriously_injured: ['Seriously injured', '重傷者'],
  deaths_night: ['Deaths at 5:00', '死者（5時）'],
  deaths_day: ['Deaths at noon', '死者（12時）'],
  deaths_evening: ['Deaths at 18:00', '死者（18時）'],
  injured_night: ['Injured at 5:00', '負傷者（5時）'],
  injured_day: ['Injured at noon', '負傷者（12時）'],
  injured_evening: ['Injured at 18:00', '負傷者（18時）'],
  debris_t: ['Debris', '瓦礫量', 't'],
  debris_m3: ['Volume of debris', '瓦礫の体積', 'm³'],
  bedrock_pgv_cms: ['PGV on the bedrock', '基盤の最大速度', 'cm/s'],
  source_alone_pgv_cms: ['PGV from the source alone', '震源のみの推定', 'cm/s'],
  inverse_distance_pgv_cms: ['PGV from the others, by distance', '他の観測点から（距離加重）', 'cm/s'],
  kriging_pgv_cms: ['PGV from the others, by kriging', '他の観測点から（クリギング）', 'cm/s'],
  liquefaction_alarm: ['Liquefaction alarm', '液状化警報'],
  water_table_m: ['Water table', '地下水位', 'm'],
  vs30: ['Vs30', '平均S波速度', 'm/s'],
  pl: ['Liquefaction index PL', 'PL値'],
  'difficulty_*': ['People who lose every way out', 'すべての経路を失う人の割合'],
  'difficulty_shortest_*': ['People who lose the shortest', '最短経路を失う人の割合'],
  'people_cut_off_before_*': ['People with no way out before', '地震前から経路のない人口'],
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

/** The name of a column for a reader. One that is not listed keeps its own. */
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

export function rowTitle(table: string): string {
  return ROWS[table] ? say(...ROWS[table]) : table;
}
