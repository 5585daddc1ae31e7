import { z } from 'zod';
import { MATERIALS } from '../../models/water/pipe-rates.js';
import { rateRules } from '../../water/rate-rules.js';
import { REPAIR_ORDERS } from '../../water/restoration/repair-schedule.js';
import { layer, layerSchema, nameOf, number, places } from './layers.js';

const factors = z.record(z.string(), z.number().min(0).max(1000));
const trials = z.int().min(1).max(65_536);

export const water = z.strictObject({
  network: layer('An EPANET model, or a layer of pipes.'),
  place: z
    .strictObject({
      lon: number(-180, 180, 'Longitude of the middle of the drawing.'),
      lat: number(-85, 85, 'Latitude in degrees.'),
      metres_per_unit: number(1e-6, 1e6, 'By default, what the lengths of the pipes suggest.').optional(),
      turn_deg: number(-360, 360, 'Clockwise.').optional(),
    })
    .describe('Where a model with schematic coordinates lies.')
    .optional(),
  sources: places('For a layer of pipes, where water enters.').optional(),
  model: nameOf(rateRules, 'The rate of repairs.').optional(),
  rates: z
    .strictObject({
      measure: z.enum(['pgv_cms', 'pga_gal']),
      per_km: factors.describe('Repairs per km at several values of the measure.'),
      material: z
        .partialRecord(z.enum(MATERIALS), z.number().min(0).max(1000))
        .describe('A factor for each; 1 by default.')
        .optional(),
      diameter_mm: factors.describe('The factor from each diameter up.').optional(),
      liquefied: number(0, 1000, 'The factor on liquefied ground.').optional(),
    })
    .describe('Rates of your own, which are the model "own".')
    .optional(),
  ground_factors: factors.describe('For each of ground.classes, its factor on the rate.').optional(),
  break_share: number(0, 1, 'The share of repairs from shaking that are breaks.').optional(),
  facilities: z
    .union([z.boolean(), ...layerSchema.options])
    .describe('A table of id, class and value; or false, for tanks, pumps and plants that never fail.')
    .optional(),
  valves: layer('Isolation valves: points, or a table of link and node.').optional(),
  customers: places('Hospitals, shelters and other critical customers.').optional(),
  hydrants: places('Fire hydrants.').optional(),
  minor_pipes: layer('Lines that are totalled by zone, and are not part of the network.').optional(),
  minor_pipe_totals: layer('The same as a table of zone, length_m, material and diameter_mm.').optional(),
  hydraulics: z
    .union([z.boolean(), z.strictObject({ trials: trials.describe('256 by default.').optional() })])
    .describe('Solves an EPANET model with its leaks; on by default.')
    .optional(),
  crews: z.int().min(1).max(100_000).describe('Crews that mend pipes.').optional(),
  restoration: z
    .union([
      z.boolean(),
      z.strictObject({
        trials: trials.describe('128 by default.').optional(),
        order: z.enum(REPAIR_ORDERS).optional(),
      }),
    ])
    .describe('Simulates the repairs; on by default.')
    .optional(),
  snap_m: number(0, 20, 'Pipe ends this close are joined.').optional(),
  join_crossings: z.boolean().describe('Pipes that cross without a shared point are joined too.').optional(),
});
