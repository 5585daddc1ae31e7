import { z } from 'zod';
import { DAMAGE_STATES } from '../../models/lifelines/damage-states.js';
import type { Gate } from '../../power/fault-tree.js';
import { layer, number } from './layers.js';

const gates = (depth: number): z.ZodType<Gate[]> =>
  z
    .array(gate(depth - 1))
    .min(1)
    .max(50);
const leaf = [
  z.string(),
  z.strictObject({ part: z.string(), share: number(0, 1, 'At least this share of them fail.') }),
] as const;

/** Gates nest this deep at the most. */
function gate(depth: number): z.ZodType<Gate> {
  if (depth === 0) return z.union(leaf).meta({ id: 'leaf' });
  const inner = gates(depth);
  return z
    .union([
      ...leaf,
      z.strictObject({ any: inner }),
      z.strictObject({ all: inner }),
      z.strictObject({ at_least: z.int().min(1), of: inner }),
    ])
    .meta({ id: `gate-${depth}` });
}

export const power = z.strictObject({
  substations: layer('Points or areas, with voltage and year or a Hazus class.'),
  plants: layer('Generation plants.').optional(),
  circuits: layer('Distribution circuits.').optional(),
  lines: layer('Lines between substations and plants, drawn or as a table of from and to.').optional(),
  sources: z
    .array(z.union([z.string(), z.number()]))
    .min(1)
    .describe('The substations that the wider grid feeds.')
    .optional(),
  out_from: z
    .enum(DAMAGE_STATES)
    .describe('The damage that stops a substation or plant; moderate by default.')
    .optional(),
  fault_trees: z
    .record(
      z.string(),
      z.strictObject({
        parts: z.record(
          z.string(),
          z.strictObject({
            median_g: number(0.001, 100, 'Of PGA.'),
            beta: number(0.01, 2, 'The deviation of its logarithm.'),
            count: z.int().min(1).max(200).optional(),
          }),
        ),
        states: z.array(gate(4)).length(4).describe('What makes slight, moderate, extensive and complete damage.'),
      }),
    )
    .describe('Classes of your own, made from the curves of their parts.')
    .optional(),
});

export const gas = z.strictObject({
  blocks: layer('Supply blocks: polygons, or a table that the regulators name.').optional(),
  regulators: layer('District regulators, with si_cms where they have reported.').optional(),
  pipes: layer('Low-pressure pipes.').optional(),
  shutoff_si_cms: number(1, 1000, 'Where a regulator or block states none; 40 by default.').optional(),
});

const exposure = (least: number): z.ZodObject<Record<'people_6l' | 'people_6u', z.ZodNumber>> =>
  z.strictObject({
    people_6l: number(least, 1e9, 'In JMA 6 lower.'),
    people_6u: number(least, 1e9, 'In 6 upper or more.'),
  });
const share = number(0, 1, 'Of all residents.').optional();

export const outage = z.union([
  z.boolean(),
  z.strictObject({
    reference_exposure: exposure(1)
      .describe('Of the earthquake that the curves were fitted to. With it, times follow the scale of the disaster.')
      .optional(),
    exposure: exposure(0).describe("Of the whole disaster; by default, of the study's people.").optional(),
    served_share: z
      .strictObject({ power: share, water: share, gas: share })
      .describe('Who has each utility; all by default.')
      .optional(),
  }),
]);

export const dependence = z.strictObject({
  power: z.boolean().describe('A pump, well or plant with no backup stops with its substation.').optional(),
  bridges: z.boolean().describe('A pipe on a bridge fails with it.').optional(),
  roads: z.boolean().describe('The repair of a pipe waits until its street can be reached.').optional(),
});
