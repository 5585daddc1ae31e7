import { join, resolve } from 'node:path';

const folder = process.env.TSUNAGI_TEST_DATA;

/** Whether real data and reference tables are at hand. Use as `describe.runIf(hasTestData)`. */
export const hasTestData = Boolean(folder);

/** The path of a file in the test data. A missing file fails the test that opens it. */
export function testData(path: string): string {
  return join(resolve(folder ?? ''), path);
}
