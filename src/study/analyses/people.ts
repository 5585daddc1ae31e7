import { exposure, EXPOSURE_CLASSES } from '../../buildings/zones/exposure.js';
import { hasPeople, type Residents, residentsOf } from '../../buildings/zones/population.js';
import { zoneAreaM2 } from '../../buildings/zones/zones.js';
import { intensitiesOf } from '../../hazard/medians.js';
import { joinedColumns } from '../../math/columns.js';
import { sum, sumsByGroup } from '../../math/statistics.js';
import type { Analysis, Run } from './run-context.js';

/** Who lives where, and what shaking they meet. */
export function analysePeople({ town, sitesAt }: Run): Analysis {
  const { population, models, zones, buildings } = town;
  const groups = residentsOf(population);
  const everyone = (values: (group: Residents) => ArrayLike<number>): Float64Array => joinedColumns(groups.map(values));
  const [people, zone] = [everyone((group) => group.people), Int32Array.from(everyone((group) => group.zone))];
  const intensity = everyone(({ points }) => intensitiesOf(sitesAt(points).median('intensityCms'), models));
  const count = population.people.length;
  const exposed = exposure(intensity, people, zone, count).map((sums) =>
    sums.map((total, own) => (population.people[own] >= 0 ? total : NaN)),
  );
  // A zone's shaking is that of its people, or of all its points if nobody is known to live there.
  const weight = people.map((own, i) => (population.people[zone[i]] > 0 ? own : 1e-9));
  const over = sumsByGroup(weight, zone, count);
  const means = {
    pgv_cms: everyone(({ points }) => sitesAt(points).pgvCms),
    jma_intensity: intensity,
    p_liquefaction: everyone(({ points }) => sitesAt(points).meanLiquefaction()),
  };
  const areas = population.people.map((_, own) => (zones && own < zones.count ? zoneAreaM2(zones, own) : NaN));
  const total = (values: Float64Array): number => Math.round(sum(values.filter((value) => value >= 0)));
  const summary = {
    total: total(population.people),
    in_building_data: total(population.coveredPeople),
    by_jma_class: Object.fromEntries(EXPOSURE_CLASSES.map((name, k) => [name, total(exposed[k])])),
  };
  return {
    summary: hasPeople(population) ? { people: summary } : {},
    tables: [],
    byZone: [
      { name: 'people', sums: population.people },
      ...(buildings
        ? [
            {
              name: 'coverage',
              sums: areas.map((area, own) => area * population.coverage[own]),
              over: areas,
              decimals: 3,
            },
            { name: 'people_covered', sums: population.coveredPeople },
          ]
        : []),
      ...Object.entries(means).map(([name, values]) => ({
        name,
        sums: sumsByGroup(
          values.map((value, i) => value * weight[i]),
          zone,
          count,
        ),
        over,
      })),
      ...EXPOSURE_CLASSES.map((name, k) => ({ name: `people_jma_${name.toLowerCase()}`, sums: exposed[k] })),
    ],
    byCell: groups.map((group) => ({ points: group.points, amounts: { people: group.people } })),
  };
}
