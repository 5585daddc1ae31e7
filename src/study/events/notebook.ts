import { rm } from 'node:fs/promises';
import { join } from 'node:path';
import { inputSet } from '../cache/input-key.js';
import { keep, readKept } from '../cache/kept-file.js';
import type { Study } from '../load-study.js';

/** The finished parts of a long run. */
export interface Notebook {
  /** What the work gave before, if it is noted under this name; and otherwise what it gives now. It must be plain data. */
  recall<Result>(name: string, work: () => Promise<Result>): Promise<Result>;
  /** Once the results are safe. */
  discard(): Promise<void>;
}

export function notebookInMemory(): Notebook {
  const pages = new Map<string, unknown>();
  return {
    recall: async <Result>(name: string, work: () => Promise<Result>) =>
      (pages.get(name) ?? pages.set(name, await work()).get(name)) as Result,
    discard: () => Promise.resolve(pages.clear()),
  };
}

const FOLDER = '.tsunagi-resume';

/** One that outlasts the process. It recalls only what was noted for the same program, settings and files. */
export async function notebookIn(parent: string, study: Study, onResume?: () => void): Promise<Notebook> {
  const key = await (await inputSet(study.folder, { ...study.settings, name: undefined }))?.key();
  if (key === undefined) return notebookInMemory();
  const folder = join(parent, FOLDER);
  let isFirst = true;
  return {
    async recall<Result>(name: string, work: () => Promise<Result>) {
      const path = join(folder, name);
      const noted = (await readKept(path, `${key} ${name}`)) as Result | undefined;
      if (noted !== undefined && isFirst) onResume?.();
      isFirst = false;
      if (noted !== undefined) return noted;
      const result = await work();
      await keep(path, `${key} ${name}`, result);
      return result;
    },
    discard: () => rm(folder, { recursive: true, force: true }),
  };
}
