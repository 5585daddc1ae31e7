import type { DamageState } from '../../buildings/damage.js';
import type { Highways } from '../../highways/highways.js';
import { type RoadClosures, roadClosures, type RoadDamage } from '../../highways/road-closures.js';
import { roadDebris } from '../../highways/road-debris.js';
import { pavementDamage, structureDamage } from '../../highways/structure-damage.js';
import { debrisClearing, type DebrisClearing, hazusRoadRecovery } from '../../models/highways/road-models.js';
import { atMiddles } from '../../network/sample-points.js';
import { knownRoads } from '../reports/known-states.js';
import type { Run } from './run-context.js';

function clearingOf({ town: { models, study } }: Pick<Run, 'town'>): DebrisClearing {
  const usual = models.use(debrisClearing);
  return { ...usual, m3_per_hour: study.settings.highways?.clearance_m3_per_hour ?? usual.m3_per_hour };
}

/** What is damaged, before anything is simulated. `shakenAt` is absent in a study with no buildings. */
export function highwayDamage(
  run: Run,
  { roads, structures, frontage, passingM }: Highways,
  shakenAt?: (level: number) => DamageState,
): RoadDamage {
  const { models, study } = run.town;
  const { fields } = run.shaking;
  const sites = run.sitesAt(roads.samples);
  return {
    structures: structureDamage(
      structures.all,
      run.sitesAt(structures),
      fields,
      study.settings.highways?.curves ?? {},
      models,
    ),
    known:
      run.situation.entries.length > 0
        ? knownRoads(run.situation, passingM, clearingOf(run).reported_hours)
        : undefined,
    pavement: pavementDamage(roads, sites, fields, models),
    debris:
      frontage &&
      shakenAt &&
      roadDebris(roads, frontage, {
        shakenAt,
        fields,
        cell: atMiddles(roads.samples, sites.cell),
        passingM,
        clearing: clearingOf(run),
        models,
      }),
  };
}

export function closuresOf(run: Run, highways: Highways, damage: RoadDamage): RoadClosures {
  const rest = {
    fields: run.shaking.fields,
    seed: run.trials('Highways').seed,
    recoveries: run.town.models.use(hazusRoadRecovery),
  };
  // A plan across earthquakes needs the same graph in all of them.
  const keepsUnlikely = Boolean(run.town.events && run.town.study.settings.plan?.bridges);
  return roadClosures({ ...highways, structures: highways.structures.all }, damage, rest, keepsUnlikely);
}
