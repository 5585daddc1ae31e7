import { z } from 'zod';
import { TIMES_OF_DAY } from '../../models/buildings/consequence-models.js';
import { MOST_TRIALS } from '../../simulation/draws.js';
import { PRECISIONS } from '../../simulation/precision.js';
import { blockageRules } from '../../streets/blockage/blockage.js';
import { damage, earthquake, ground, liquefaction } from './hazard.js';
import { highways } from './highways.js';
import { layer, layerSchema, nameOf, number, text } from './layers.js';
import { plan } from './plan.js';
import { dependence, gas, outage, power } from './utilities.js';
import { water } from './water.js';

/** The version of the study format that this release writes, and the newest that it reads. */
export const STUDY_VERSION = 1;

const streets = z.strictObject({
  network: layer('Street centre lines or road polygons.'),
  shelters: layer('Points or areas where people are safe.').optional(),
  blockage: nameOf(blockageRules, 'The model of blockage by debris.').optional(),
  passing_width_m: z
    .record(z.string(), number(0.1, 20, 'The clear width that it needs. Under 2 m is on foot.'))
    .describe('For each way of travelling, the clear width that it needs.')
    .optional(),
  wide_width_m: number(1, 200, 'Streets this wide stay open and are exits.').optional(),
  snap_m: number(0, 20, 'Line ends this close are joined.').optional(),
});

export const studySchema = z.strictObject({
  $schema: z.string().optional(),
  version: z.literal(STUDY_VERSION).describe('The version of this format.').optional(),
  name: text('The title of the report.').optional(),
  synthetic: z.boolean().describe('The data are generated, and the report says so.').optional(),
  earthquake: earthquake.describe('The shaking.'),
  ground: ground.describe('How the ground amplifies shaking.').optional(),
  liquefaction: liquefaction.describe('Where the ground liquefies.').optional(),
  buildings: layer('Building footprints.').optional(),
  building_counts: layer('In place of footprints, a table of zone, count, structure, storeys and year.').optional(),
  zones: layer('Census tracts or mesh cells, with their people.').optional(),
  damage: damage.describe('How buildings are damaged.').optional(),
  casualties: z
    .strictObject({ time: z.enum(TIMES_OF_DAY).describe('5:00, 12:00 or 18:00; night by default.').optional() })
    .describe('Deaths and injuries.')
    .optional(),
  mesh: z
    .strictObject({
      size_m: z.literal([250, 50]).describe('250 by default.').optional(),
      bounds: z
        .array(z.number().min(-180).max(180))
        .length(4)
        .describe('West, south, east and north. By default, the cells that hold anything.')
        .optional(),
    })
    .describe('The mesh of the results.')
    .optional(),
  streets: streets.describe('Blockage and evacuation.').optional(),
  highways: highways.describe('Bridges, debris, access, clearance and traffic.').optional(),
  water: water.describe('Pipe damage, supply and restoration.').optional(),
  power: power.describe('Substations, plants and circuits.').optional(),
  gas: gas.describe('Supply blocks and their shut-off.').optional(),
  outage: outage.describe('Outage from people and intensity alone; false leaves it out.').optional(),
  dependence: dependence.describe('Of water on the other networks. Each holds unless it is false.').optional(),
  plan: plan.describe('What to fix first, under a budget.').optional(),
  observations: z
    .union([...layerSchema.options, z.array(layerSchema).max(100)])
    .describe('Field reports, which replace estimates: a log ending in .jsonl, a layer, or a list of those.')
    .optional(),
  as_of: text('Only the reports up to this time count.').optional(),
  trigger: z
    .strictObject({
      stations: z.int().min(1).max(10_000).describe('3 by default.').optional(),
      jma_intensity: number(0, 7, '2.5 by default.').optional(),
      window_s: number(1, 3600, '60 by default.').optional(),
    })
    .describe('The server starts a run once this many stations reach this intensity within this time.')
    .optional(),
  map: z
    .strictObject({
      water: layer('Rivers and sea.').optional(),
      parks: layer('Parks.').optional(),
      tiles: z
        .string()
        .regex(/^https?:\/\/[\w.-]+(:\d+)?\/[^\s"'<>;]*$/)
        .describe('The address of raster tiles, with {z}, {x} and {y}. The reader of the map may switch them on.')
        .optional(),
      tiles_credit: text('Shown with them.').optional(),
    })
    .describe('What is drawn under the results.')
    .optional(),
  coefficients: z
    .record(z.string(), z.unknown())
    .describe('For a model, coefficients to use in place of its own.')
    .optional(),
  simulation: z
    .strictObject({
      trials: z.int().min(1).max(MOST_TRIALS).describe('Rounded up to a multiple of 128.').optional(),
      precision: number(
        ...PRECISIONS,
        'Run until no probability of reach has a larger standard error. Trials are then the fewest.',
      ).optional(),
      seed: z.int().min(0).describe('The same seed gives the same results.').optional(),
    })
    .describe('The Monte Carlo trials.')
    .optional(),
});

/** A study, as its file has it. */
export type StudySettings = z.infer<typeof studySchema>;

/** For editors, which use it to complete and check a study file. */
export function studyJsonSchema(): z.core.JSONSchema.BaseSchema {
  return { title: 'tsunagi study', ...z.toJSONSchema(studySchema, { target: 'draft-7' }) };
}
