import type { Problem } from '../problems/input-error.js';
import { printable, quote, suggest } from '../problems/wording.js';

/**
 * The published coefficients with the given ones laid over them. A mapping may give only some of its keys. A list is
 * replaced whole, and each of its rows must be complete, since rows have no names to match them by.
 * What does not fit the published shape is appended to `problems`.
 */
export function replaceCoefficients(published: unknown, given: unknown, place: string, problems: Problem[]): unknown {
  return merge(published, given, place, false);

  function merge(template: unknown, value: unknown, at: string, complete: boolean): unknown {
    if (kindOf(value) !== kindOf(template)) {
      problems.push({
        place: at,
        cause: `This is ${kindOf(value)}, not ${kindOf(template)}.`,
        cure: example(template),
      });
      return template;
    }
    if (Array.isArray(template) && Array.isArray(value)) {
      return value.map((row, i) => merge(template[0], row, `${at}[${i}]`, true));
    }
    if (!isMapping(template) || !isMapping(value)) return value;

    const known = Object.keys(template);
    const merged = { ...template };
    for (const [key, entry] of Object.entries(value)) {
      if (known.includes(key)) merged[key] = merge(template[key], entry, `${at}.${key}`, complete);
      else problems.push({ place: at, cause: `There is no coefficient ${quote(key)}.`, cure: suggest(key, known) });
    }
    const missing = complete ? known.filter((key) => !Object.hasOwn(value, key)) : [];
    if (missing.length > 0) {
      problems.push({ place: at, cause: `This row lacks ${missing.join(', ')}.`, cure: example(template) });
    }
    return merged;
  }
}

function isMapping(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

function kindOf(value: unknown): string {
  if (Array.isArray(value)) return value.length > 0 ? 'a list' : 'an empty list';
  if (isMapping(value)) return 'a mapping';
  if (typeof value === 'number') return Number.isFinite(value) ? 'a number' : printable(String(value));
  if (typeof value === 'boolean') return 'true or false';
  return typeof value === 'string' ? 'text' : 'empty';
}

function example(template: unknown): string {
  if (Array.isArray(template)) return `Write a list of entries like ${JSON.stringify(template[0])}.`;
  if (isMapping(template)) return `Write a mapping with the keys ${Object.keys(template).join(', ')}.`;
  return `The model's own value is ${JSON.stringify(template)}.`;
}
