/** The classes of the JMA scale. L and U are "lower" and "upper". */
export const JMA_CLASSES = ['0', '1', '2', '3', '4', '5L', '5U', '6L', '6U', '7'] as const;
export type JmaClass = (typeof JMA_CLASSES)[number];

/** The least reported intensity of each class after 0. */
const JMA_CLASS_FLOORS = [0.5, 1.5, 2.5, 3.5, 4.5, 5, 5.5, 6, 6.5];

/** Intensity as JMA reports it: rounded to two decimals, and then cut to one. */
export function reportedIntensity(raw: number): number {
  return Math.floor(Math.round(100 * raw) / 10) / 10;
}

export function jmaClassIndex(raw: number): number {
  const reported = reportedIntensity(raw);
  return JMA_CLASS_FLOORS.findLastIndex((floor) => reported >= floor) + 1;
}

export function jmaClass(raw: number): JmaClass {
  return JMA_CLASSES[jmaClassIndex(raw)];
}
