import type { Findings } from '../problems/findings.js';
import { inputError } from '../problems/input-error.js';
import { counted, quote } from '../problems/wording.js';
import { prepareWater, type WaterSystem } from '../water/water-system.js';
import type { Study } from './load-study.js';
import type { Inputs } from './read-inputs.js';

/** A model need not be anywhere if nothing in the study differs from place to place. */
export function checkPlacement(
  { settings }: Study,
  { layers, places, ground, susceptibility }: Inputs,
  findings: Findings,
): void {
  const { epanet, source } = layers['water.network'] ?? {};
  if (source?.place && !epanet)
    throw inputError(
      'water.place',
      `${source.file} is not an EPANET model.`,
      'Remove it, and set water.network.crs if need be.',
    );
  if (!epanet || !source) return;
  const isMapped =
    Object.entries(layers).some(([key, { shapes }]) => key !== 'water.network' && shapes.xy.length > 0) ||
    Object.values(places).some(({ all }) => all.some(({ node }) => node === null));
  const needsPlace =
    !settings.earthquake.uniform || isMapped || ground.inputs.length > 0 || susceptibility?.source !== undefined;
  const [undrawn] = epanet.undrawn;
  if (undrawn && needsPlace) {
    const others = epanet.undrawn.length > 1 ? `, nor have ${counted(epanet.undrawn.length - 1, 'other')}` : '';
    throw inputError(
      `${source.file}, line ${undrawn.line}`,
      `The node ${quote(undrawn.id)} has no coordinates${others}, so its shaking is not known.`,
      'Add them under [COORDINATES], or use earthquake.uniform.',
    );
  }
  if (!epanet.isSchematic || source.place) return;
  const cure = 'Set water.network.crs if they are surveyed, or else water.place to { lon, lat } of its middle.';
  if (needsPlace)
    throw inputError(
      source.file,
      'Its coordinates are not longitude and latitude, so it is not known where it lies.',
      cure,
    );
  findings.warnings.push({
    place: source.file,
    cause: 'Its coordinates are not longitude and latitude, so the maps draw it at 0°, 0°. No result depends on that.',
    cure,
  });
}

export async function waterOf(
  { settings: { water } }: Study,
  { layers, places }: Inputs,
  around: Parameters<typeof prepareWater>[2],
): Promise<WaterSystem | undefined> {
  const network = layers['water.network'];
  if (!water || !network) return undefined;
  const own = {
    network,
    lines: layers['water.minor_pipes'],
    totals: layers['water.minor_pipe_totals'],
    valves: layers['water.valves'],
    facilities: layers['water.facilities'] ?? water.facilities !== false,
    sources: places['water.sources'],
    customers: places['water.customers'],
    hydrants: places['water.hydrants'],
  };
  return prepareWater(own, water, around);
}
