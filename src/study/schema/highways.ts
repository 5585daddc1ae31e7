import { z } from 'zod';
import { CURVE_MEASURES } from '../../highways/structure-damage.js';
import { layer, number, places } from './layers.js';

export const highways = z.strictObject({
  network: layer('A layer of lines, an OSM extract, a GMNS folder or a TNTP network.'),
  nodes: layer('For a table of links, the points of its nodes.').optional(),
  bridges: layer('An inventory of bridges; by default, the lines that are marked as such.').optional(),
  tunnels: layer('An inventory of tunnels.').optional(),
  curves: z
    .record(
      z.string(),
      z.strictObject({
        measure: z.enum(Object.keys(CURVE_MEASURES) as (keyof typeof CURVE_MEASURES)[]),
        medians: z
          .array(z.number().positive())
          .length(4)
          .describe('Of slight, moderate, extensive and complete damage.'),
        beta: number(0.01, 5, 'The standard deviation of their logarithms.'),
      }),
    )
    .describe('Fragility of your own, for each class of the inventories that you name.')
    .optional(),
  bases: places('Where crews and help start from.').optional(),
  sites: places('Hospitals, shelters and whatever else must be reached.').optional(),
  crews: z
    .int()
    .min(1)
    .max(10_000)
    .describe('Crews that clear debris, shared evenly among the bases; 10 by default.')
    .optional(),
  clearance_m3_per_hour: number(0.1, 10_000, 'What one crew pushes aside.').optional(),
  passing_width_m: number(1, 20, 'The clear width that a vehicle needs; 3.5 by default.').optional(),
  states: z
    .int()
    .min(1)
    .max(65_536)
    .describe('Trials that are taken one by one, for travel times and clearance; 256 by default.')
    .optional(),
  trips: layer('Vehicles an hour from each origin to each destination.').optional(),
  traffic: z
    .strictObject({
      trials: z
        .int()
        .min(1)
        .max(65_536)
        .describe('By default 32, and up to 256 where they repeat one another.')
        .optional(),
      gap: number(1e-12, 0.1, 'The relative gap of each equilibrium; 0.0001 by default.').optional(),
    })
    .describe('How closely traffic is worked out.')
    .optional(),
  snap_m: number(0, 20, 'Line ends this close are joined.').optional(),
});
