// Attributes that several kinds of layer have, with the names and values that people use for them.

/** A list written as one string, to keep long vocabularies short on the page. */
export function words(text: string): string[] {
  return text.split(' ');
}

const YES = words('true y t 1 ○ ◎ 〇 有 あり はい');
const NO = words('false n f 0 × 無 なし いいえ');

export function yesOrNo(...alsoYes: string[]): { type: 'choice'; choices: { yes: string[]; no: string[] } } {
  return { type: 'choice', choices: { yes: [...YES, ...alsoYes], no: NO } };
}

export const NAME = { type: 'text', names: words('名称 名前 路線名 施設名 label') } as const;

export const LINK_ENDS = {
  from: {
    type: 'text',
    names: words('from_node from_node_id from_id start_node start_node_name node1 u 始点ノード 起点ノード'),
  },
  to: { type: 'text', names: words('to_node to_node_id to_id end_node end_node_name node2 v 終点ノード') },
} as const;

export const LENGTH = {
  type: 'number',
  unit: 'm',
  names: words('延長 長さ'),
  min: 0,
  max: 5e6,
  zeroIsUnknown: true,
} as const;

export const ONEWAY = {
  type: 'choice',
  names: ['一方通行'],
  choices: {
    yes: [...YES.filter((word) => word !== 't'), 'ft', 'forward'],
    reverse: words('-1 tf backward'),
    no: [...NO.filter((word) => word !== 'f'), ...words('both reversible alternating')],
    t: [],
    f: [],
    b: [],
  },
} as const;

/**
 * For each row, 1 for one-way as drawn, -1 for against that, and 0 for both ways. T and F are true and false, except
 * beside B, as in Geofabrik's files: there F is forward, T is backward and B is both.
 */
export function directionsOf(oneway: readonly (keyof typeof ONEWAY.choices | null)[]): Int8Array {
  const [t, f] = oneway.includes('b') ? [-1, 1] : [1, 0];
  const directions = { yes: 1, reverse: -1, no: 0, t, f, b: 0 };
  return Int8Array.from(oneway, (value) => directions[value ?? 'no']);
}
