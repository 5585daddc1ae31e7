import type { Layer } from '../formats/layer.js';
import { LINK_ENDS, NAME, words, yesOrNo } from '../formats/vocabulary.js';

/** Of substations, plants and distribution circuits. */
export const EQUIPMENT_SCHEMA = {
  theme: 'places',
  geometry: ['point', 'line', 'polygon'],
  attributes: {
    id: { type: 'text', names: [...words('substation_id 設備番号'), 'feature id'], unique: true },
    name: { ...NAME, names: [...NAME.names, '変電所名'] },
    class: { type: 'text', names: words('hazus_class utilfcltyc') },
    // OpenStreetMap gives volts, and lists each side with a semicolon between.
    voltage_kv: {
      type: 'number',
      unit: 'kv',
      names: words('電圧 一次電圧 受電電圧'),
      min: 0,
      max: 1200,
      zeroIsUnknown: true,
      respell: (text: string) =>
        /^\d{4,}(;\d+)*$/.test(text) ? Math.max(...text.split(';').map(Number)) / 1000 : undefined,
    },
    capacity_mw: { type: 'number', unit: 'mw', names: words('出力 発電出力'), min: 0, max: 1e5, zeroIsUnknown: true },
    year: { type: 'year', names: words('installation_year year_built 設置年 設置年度') },
    replaced_year: { type: 'year', names: words('replacement_year 更新年 更新年度') },
    anchored: yesOrNo(),
    value: { type: 'number', names: words('replacement_cost 再調達価格'), min: 0, max: 1e15 },
    people: { type: 'number', names: words('population 供給人口'), min: 0, max: 1e8 },
    fed_by: { type: 'text', names: words('upstream 上位変電所') },
  },
} as const;
export type EquipmentLayer = Layer<typeof EQUIPMENT_SCHEMA.attributes>;

export const POWER_LINE_SCHEMA = { theme: 'any', geometry: ['line'], attributes: LINK_ENDS } as const;
export type PowerLineLayer = Layer<typeof LINK_ENDS>;
