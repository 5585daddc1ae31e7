import type { Attribute, LayerSource } from '../layer.js';
import { plainName, splitUnit } from './spelling.js';
import { conversion, type Unit } from './units.js';

export interface ColumnMatch {
  /** Lower is more trusted. */
  rank: number;
  /** The unit at the end of the column's name. */
  unit?: Unit;
}

/** Tells whether a column has one of the names, most trusted first, with or without a unit after it. */
export function columnMatcher(names: readonly string[], wanted: Unit): (column: string) => ColumnMatch | undefined {
  const exact = names.map(plainName);
  const bases = names.map((name) => splitUnit(name).base);
  return (column) => {
    const { base, unit: suffix } = splitUnit(column);
    const unit = suffix && conversion(suffix, wanted) > 0 ? suffix : undefined;
    const rank = exact.indexOf(plainName(column));
    if (rank >= 0) return { rank, unit };
    return (unit || !suffix) && bases.includes(base) ? { rank: bases.indexOf(base) + 0.5, unit } : undefined;
  };
}

/** The column and unit that the study gives for an attribute. */
export function statedField(source: LayerSource, name: string): { from?: string; unit?: string } {
  const field = source.fields?.[name];
  return typeof field === 'string' ? { from: field } : (field ?? {});
}

export function attributeMatcher(
  source: LayerSource,
  name: string,
  attribute: Attribute,
): (column: string) => ColumnMatch | undefined {
  const { from } = statedField(source, name);
  const names = from === undefined ? [name, ...(attribute.names ?? [])] : [from];
  return columnMatcher(names, (attribute.type === 'number' && attribute.unit) || 'count');
}
