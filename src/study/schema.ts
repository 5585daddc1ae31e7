import { z } from 'zod';
import { VS30_RANGE } from '../hazard/ground.js';
import { damageModels, groundMotionModels } from '../models/catalogue.js';
import { EARTHQUAKE_TYPES } from '../models/shaking/ground-motion.js';
import { MOST_TRIALS } from '../simulation/draws.js';
import { blockageRules } from '../streets/blockage/blockage.js';

/** The version of the study format that this release writes, and the newest that it reads. */
export const STUDY_VERSION = 1;

const number = (min: number, max: number, description: string): z.ZodNumber =>
  z.number().min(min).max(max).describe(description);
const text = (description: string): z.ZodString => z.string().min(1).describe(description);
const nameOf = (choices: readonly { name: string }[], description: string): z.ZodEnum<Record<string, string>> =>
  z.enum(choices.map(({ name }) => name)).describe(description);
const scalar = z.union([z.string(), z.number(), z.boolean()]);

const fileKeys = {
  file: text('A file, a zip or a folder, relative to the study file.'),
  encoding: text('Where detection is wrong: utf-8, shift_jis, windows-1252 and so on.').optional(),
  layer: text('The table, sheet or file to read inside a GeoPackage, workbook, zip or folder.').optional(),
};

const longLayer = {
  ...fileKeys,
  crs: text('The coordinate system, such as EPSG:6677, where the file states none or a wrong one.').optional(),
  swap_axes: z.boolean().describe('The file gives its two coordinates in the other order.').optional(),
  decimal: z.enum(['.', ',']).describe('The decimal mark, where the numbers do not show it.').optional(),
  where: z
    .record(z.string(), z.union([scalar, z.array(scalar)]))
    .describe('Keeps the rows whose columns have these values.')
    .optional(),
  fields: z
    .record(
      z.string(),
      z.union([z.string(), z.strictObject({ from: z.string().optional(), unit: z.string().optional() })]),
    )
    .describe('For an attribute, the column that holds it, and its unit.')
    .optional(),
  values: z
    .record(z.string(), z.record(z.string(), scalar.nullable()))
    .describe('For an attribute, what each value stands for.')
    .optional(),
  defaults: z.record(z.string(), scalar).describe('For an attribute, its value where a row states none.').optional(),
  join: z
    .union([
      z.string().min(1),
      z.strictObject({ ...fileKeys, on: z.union([z.string(), z.tuple([z.string(), z.string()])]).optional() }),
    ])
    .describe('A table whose columns are added to the rows with the same id.')
    .optional(),
};

const layerSchema = z.union([z.string().min(1), z.strictObject(longLayer)]);
export type LayerSettings = z.infer<typeof layerSchema>;
const layer = (description: string): typeof layerSchema => layerSchema.describe(description);

const earthquake = z.strictObject({
  source: z
    .strictObject({
      lon: number(-180, 180, 'Longitude of the hypocentre, or of the middle of the fault plane.'),
      lat: number(-90, 90, 'Its latitude.'),
      depth_km: number(0, 700, 'Its depth.'),
      mw: number(3, 9.6, 'Moment magnitude.').optional(),
      mj: number(3, 9.6, 'JMA magnitude, in place of mw.').optional(),
      type: z.enum(EARTHQUAKE_TYPES).describe('Crustal by default.').optional(),
      strike: number(-360, 360, 'Degrees clockwise from north. With dip, the source is a plane.').optional(),
      dip: number(1, 90, 'Degrees below the horizontal, to the right of the strike.').optional(),
      length_km: number(0.1, 1500, 'Along the strike; from the magnitude by default.').optional(),
      width_km: number(0.1, 400, 'Down the dip; from the magnitude by default.').optional(),
    })
    .describe('A point or a fault plane.')
    .optional(),
  uniform: z
    .strictObject({
      pgv_cms: number(0, 1000, 'Peak ground velocity at the surface.'),
      pga_gal: number(0, 10_000, 'Peak ground acceleration at the surface.').optional(),
    })
    .describe('The same shaking everywhere.')
    .optional(),
  model: nameOf(groundMotionModels, 'The equation of ground motion for a source.').optional(),
  variability: z.boolean().describe('False simulates the median shaking only.').optional(),
});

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
  ground: z
    .strictObject({
      vs30: z
        .union([z.number().min(VS30_RANGE.min).max(VS30_RANGE.max), ...layerSchema.options])
        .describe('Shear-wave velocity of the top 30 m in m/s: a number, polygons, a mesh table or a GeoTIFF.')
        .optional(),
    })
    .describe('How the ground amplifies shaking.')
    .optional(),
  buildings: layer('Building footprints.').optional(),
  damage: z
    .strictObject({ model: nameOf(damageModels, 'The fragility of buildings.').optional() })
    .describe('How buildings are damaged.')
    .optional(),
  streets: streets.describe('Blockage and evacuation.').optional(),
  map: z
    .strictObject({ water: layer('Rivers and sea.').optional(), parks: layer('Parks.').optional() })
    .describe('Polygons drawn under the results.')
    .optional(),
  coefficients: z
    .record(z.string(), z.unknown())
    .describe('For a model, coefficients to use in place of its own.')
    .optional(),
  simulation: z
    .strictObject({
      trials: z.int().min(1).max(MOST_TRIALS).describe('Rounded up to a multiple of 128.').optional(),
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
