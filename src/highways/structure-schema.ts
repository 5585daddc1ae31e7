import type { Layer, LayerSource } from '../formats/layer.js';
import { statedField } from '../formats/values/column-names.js';
import { NAME, words } from '../formats/vocabulary.js';

const metres = (
  ...names: string[]
): { type: 'number'; unit: 'm'; names: string[]; min: number; max: number; zeroIsUnknown: true } => ({
  type: 'number',
  unit: 'm',
  names,
  min: 0,
  max: 100_000,
  zeroIsUnknown: true,
});

/** Of bridges and of tunnels. Names that end in a number are those of the National Bridge Inventory. */
export const STRUCTURE_ATTRIBUTES = {
  id: {
    type: 'text',
    names: [...words('bridge_id structure_number STRUCTURE_NUMBER_008 tunnel_number 橋梁番号 管理番号'), 'feature id'],
    unique: true,
  },
  name: { ...NAME, names: [...NAME.names, ...words('橋梁名 橋名 トンネル名 tunnel_name facility_carried')] },
  class: { type: 'text', names: words('bridge_class hazus_class construct_type') },
  nbi_material: { type: 'number', names: ['STRUCTURE_KIND_043A'], min: 0, max: 9 },
  nbi_design: { type: 'number', names: ['STRUCTURE_TYPE_043B'], min: 0, max: 22 },
  year: { type: 'year', names: words('year_built YEAR_BUILT_027 架設年 架設年度 竣工年') },
  spans: {
    type: 'number',
    names: words('NumOfSpans MAIN_UNIT_SPANS_045 径間数'),
    min: 0,
    max: 999,
    zeroIsUnknown: true,
  },
  // The inventory writes 99 for a skew that varies, which Hazus takes as 45.
  skew_deg: {
    type: 'number',
    unit: 'deg',
    names: ['DEGREES_SKEW_034'],
    min: 0,
    max: 89,
    respell: (text: string) => (text === '99' ? 45 : undefined),
  },
  length_m: metres('structure_length', 'STRUCTURE_LEN_MT_049', '橋長', '延長'),
  max_span_m: metres('max_span_length', 'MAX_SPAN_LEN_MT_048', '最大支間長'),
  width_m: metres('deck_width', 'DECK_WIDTH_MT_052', '幅員'),
  state: { type: 'text', names: words('state_code STATE_CODE_001') },
  kind: {
    type: 'choice',
    names: ['種別'],
    choices: {
      road: ['道路橋'],
      footbridge: words('pedestrian 歩道橋 横断歩道橋'),
      overpass: words('railway rail 鉄道橋 跨道橋'),
    },
    othersAreUnknown: true,
  },
  links: { type: 'text', names: words('link link_id road_id リンクID') },
  over: { type: 'text', names: ['links_beneath'] },
  value: { type: 'number', names: words('replacement_cost 再調達価格'), min: 0, max: 1e15 },
  retrofit_cost: { type: 'number', names: ['補強費'], min: 0, max: 1e15 },
} as const;
export type StructureLayer = Layer<typeof STRUCTURE_ATTRIBUTES>;

/** An inventory has its spans and widths in the unit of its lengths, unless the study says otherwise. */
export function withOneUnit(source: LayerSource): LayerSource {
  const { unit } = statedField(source, 'length_m');
  const fields = Object.fromEntries(
    ['max_span_m', 'width_m'].map((name) => [name, { unit, ...statedField(source, name) }]),
  );
  return unit ? { ...source, fields: { ...source.fields, ...fields } } : source;
}
