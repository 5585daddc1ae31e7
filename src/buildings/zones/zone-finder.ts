import { narrow } from '../../formats/values/spelling.js';
import { groupBy } from '../../math/columns.js';
import { InputError, type Problem } from '../../problems/input-error.js';
import { counted, quote } from '../../problems/wording.js';
import type { Zones } from './zones.js';

const MOST_PROBLEMS = 8;

/** The zone that each row of a table names, by its id or its name. Throws for those that name none, or several. */
export function zoneFinder(
  { ids, names }: Zones,
  table: { values: { zone: (string | null)[] }; placeOf: (row: number) => string },
): number[] {
  const [byId, byName] = [ids, names].map((keys) => groupBy(keys.keys(), (zone) => narrow(keys[zone] ?? '')));
  const problems = new Map<string, Problem>();
  const zones = table.values.zone.map((stated, row) => {
    const key = narrow(stated ?? '');
    const found = byId.get(key) ?? byName.get(key) ?? [];
    if (found.length === 1 || problems.has(key) || problems.size === MOST_PROBLEMS) return found[0];
    const padded = ids.find((id) => id.replace(/^0+/, '') === key);
    const cause =
      found.length > 0
        ? `${counted(found.length, 'zone')} are named ${quote(stated ?? '')}.`
        : `The study has no zone ${quote(stated ?? '')}.`;
    const cure = padded
      ? `Did you mean ${quote(padded)}? A spreadsheet drops leading zeros.`
      : `Use the id of a zone, such as ${quote(ids[0])}.`;
    problems.set(key, { place: table.placeOf(row), cause, cure });
    return -1;
  });
  if (problems.size > 0) throw new InputError([...problems.values()]);
  return zones;
}
