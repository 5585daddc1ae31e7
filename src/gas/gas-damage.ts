import type { Fields } from '../hazard/fields.js';
import type { Sites } from '../hazard/shaking.js';
import { interpolate } from '../math/statistics.js';
import { gasRepairsPerKm, supreme2006 } from '../models/gas/gas-models.js';
import type { ModelSet } from '../models/model.js';
import { jwwaFactors } from '../models/water/pipe-rates.js';
import type { GasSystem } from './gas-system.js';

/** The expected repairs to each stretch of pipe, over all ways that the shaking may turn out. */
export function gasRepairs({ pipes }: GasSystem, sites: Sites, { weights }: Fields, models: ModelSet): Float64Array {
  const repairs = new Float64Array(pipes.length);
  if (pipes.length === 0) return repairs;
  const [curve, { material: factors, liquefaction }] = [models.use(supreme2006), models.use(jwwaFactors)];
  weights.forEach((weight, level) => {
    const [si, failure] = [sites.atLevel('siCms', level), sites.failure?.(level)];
    pipes.forEach(({ point, km, material }, i) => {
      const ofGround = interpolate(liquefaction.share, liquefaction.factor, failure?.p[point] ?? 0);
      repairs[i] +=
        weight *
        km *
        gasRepairsPerKm(si[point], curve) *
        ofGround *
        (factors[material ?? 'screwed-steel'] / factors['screwed-steel']);
    });
  });
  return repairs;
}
