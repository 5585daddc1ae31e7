import { z } from 'zod';
import { number, text } from './layers.js';

const money = (description: string): z.ZodNumber => z.number().positive().max(1e18).describe(description);
const ids = (description: string): z.ZodOptional<z.ZodArray<z.ZodUnion<readonly [z.ZodString, z.ZodNumber]>>> =>
  z
    .array(z.union([z.string().min(1), z.number()]))
    .describe(description)
    .optional();
const weight = (description: string): z.ZodOptional<z.ZodNumber> => number(0, 1000, description).optional();

const ofAnyNetwork = {
  budget: z
    .union([z.number().min(0).max(1e18), z.string().regex(/^(100|\d{1,2}(\.\d+)?) ?%$/)])
    .describe(
      'Money as a plain number, or a share of the cost of doing everything, such as "5%", which is the default.',
    )
    .optional(),
  require: ids('Ids that the plan must include.'),
  exclude: ids('Ids that it must leave out.'),
  value: money('The money that one unit of gain is worth, such as one person who keeps supply.').optional(),
};

export const plan = z.strictObject({
  pipes: z
    .strictObject({
      ...ofAnyNetwork,
      cost_per_m: z
        .union([money('For any pipe.'), z.record(z.string(), money('At this diameter in mm.'))])
        .describe('Of earthquake-resistant pipe: a number, or one for each of some diameters.')
        .optional(),
      customer_weight: number(
        0,
        1e9,
        'The people that a critical customer with no weight counts as; 1,000 by default.',
      ).optional(),
      score_weights: z
        .strictObject({
          damage: weight('Repairs per km.'),
          diameter: weight('Larger first.'),
          age: weight('Older first.'),
          buildings: weight('Collapse nearby.'),
          blockage: weight('Of the street above.'),
        })
        .describe("For Ogawa & Sekine's ranking; each is 1 by default.")
        .optional(),
    })
    .describe('Which pipes to replace.')
    .optional(),
  streets: z
    .strictObject({
      ...ofAnyNetwork,
      mode: text('The way of travelling to plan for; the first by default.').optional(),
      measures: z
        .array(z.enum(['widen', 'strengthen']))
        .min(1)
        .describe('Both by default.')
        .optional(),
      widen_to_m: number(1, 50, '6 by default.').optional(),
      cost_per_m: money('Of widening one metre of lane; by default it follows the area that is added.').optional(),
      strengthen_built_before: z.int().min(1800).max(2010).describe('1981 by default.').optional(),
      cost_per_building: money('Of strengthening two storeys; more cost in proportion.').optional(),
    })
    .describe('Which lanes to widen, and which frontage to strengthen.')
    .optional(),
  bridges: z
    .strictObject({
      ...ofAnyNetwork,
      goal: z.enum(['access', 'loss']).describe('Access if the study has sites.').optional(),
      cost_per_m: money('For a bridge with no retrofit_cost; by default it is a share of its value.').optional(),
      becomes: z
        .record(z.string(), z.string())
        .describe("For a class, the class that a retrofit makes it; by default Hazus's seismic design.")
        .optional(),
    })
    .describe('Which bridges to retrofit.')
    .optional(),
  trials: z
    .int()
    .min(1)
    .max(1_048_576)
    .describe('Trials to choose on; by default those of the run, and fewer on large networks.')
    .optional(),
  yearly_probability: z
    .number()
    .positive()
    .max(1)
    .describe('Of this earthquake. With it, each measure gets a benefit-cost ratio.')
    .optional(),
  horizon_years: number(1, 1000, '50 by default.').optional(),
  discount_rate: number(0, 0.5, 'A year; 0.04 by default.').optional(),
});

export type PlanSettings = z.infer<typeof plan>;
