import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import type { ModelSet } from '../../models/model.js';
import { locatorOf } from '../../network/locate.js';
import type { Findings } from '../../problems/findings.js';
import type { Problem } from '../../problems/input-error.js';
import { printable } from '../../problems/wording.js';
import { ratesOf } from '../../water/water-system.js';
import type { JoinedLayers } from '../join-layers.js';
import type { Study } from '../load-study.js';
import { inputSet } from './input-key.js';
import { keep, readKept } from './kept-file.js';

export interface CacheOptions {
  /** Beside the study by default, and then only if its files are large enough for a cache to matter. */
  folder?: string;
  /** Told when the cache cannot be written. That changes no result, so it is not among their warnings. */
  onProblem?: (problem: Problem) => void;
}

/** The layers of a study, with what was found and which models were used in joining them. */
export interface KeptTown {
  joined: JoinedLayers;
  findings: Findings;
  modelNames: string[];
}

export interface TownCache {
  kept?: KeptTown;
  keep(town: KeptTown): Promise<void>;
}

const DEFAULT_FOLDER = '.tsunagi-cache';
const LEAST_BYTES = 20 * 2 ** 20;
/** Joining reads none of these, so a study that differs only in them finds its town in the cache. */
const NOT_JOINED = [
  'name',
  'earthquake',
  'simulation',
  'plan',
  'observations',
  'as_of',
  'trigger',
  'casualties',
  'outage',
];

export async function openTownCache(
  study: Study,
  models: ModelSet,
  options: CacheOptions,
): Promise<TownCache | undefined> {
  const { settings, stem = 'study' } = study;
  const inputs = await inputSet(study.folder, [
    Object.entries(settings).filter(([key]) => !NOT_JOINED.includes(key)),
    // Only under uniform shaking may a water model have no place.
    settings.earthquake.uniform !== undefined,
  ]);
  if (!inputs || (options.folder === undefined && inputs.bytes < LEAST_BYTES)) return undefined;
  const folder = options.folder ?? join(study.folder, DEFAULT_FOLDER);
  const [path, key] = [join(folder, `${stem}.town`), await inputs.key()];
  const kept = (await readKept(path, key)) as KeptTown | undefined;
  if (kept) {
    const { highways, water } = kept.joined;
    if (highways) highways.locator = locatorOf(highways.roads.network);
    if (water) water.rates = ratesOf(settings.water ?? {}, models).rates;
  }
  return {
    kept,
    async keep({ joined, ...rest }) {
      if (await inputs.hasChanged()) return;
      const { highways, water } = joined;
      const plain = { highways: highways && { ...highways, locator: null }, water: water && { ...water, rates: null } };
      try {
        await keep(path, key, { ...rest, joined: { ...joined, ...plain } });
        if (options.folder === undefined) await writeFile(join(folder, '.gitignore'), '*\n');
      } catch (error) {
        const { code, syscall } = error as NodeJS.ErrnoException;
        if (!syscall) throw error;
        options.onProblem?.({
          place: printable(folder),
          cause: `The prepared town cannot be kept here (${code}), so the next run will read the files again.`,
          cure: 'Name another folder with --cache, or add --no-cache.',
        });
      }
    },
  };
}
