import { outageByField, outageByPlace, outageLaw, servedOf } from '../../buildings/outage/empirical.js';
import { byDayOf, type OutageCourse, outageSummary, outageTable } from '../../buildings/outage/outage-table.js';
import { residentsOf } from '../../buildings/zones/population.js';
import type { ZoneFigure } from '../../buildings/zones/zone-tables.js';
import { numberColumn, type Table, textColumn } from '../../formats/table.js';
import { intensitiesOf } from '../../hazard/medians.js';
import { sum } from '../../math/statistics.js';
import {
  katoNojimaScale,
  LEAST_SCALE,
  nojimaOutage,
  OUTAGE_DAYS,
  scaleRatio,
  UTILITIES,
  type Utility,
} from '../../models/lifelines/outage-curves.js';
import { noteDefault } from '../../problems/findings.js';
import type { Summary } from '../summary.js';
import type { Analysis, Run } from './run-context.js';

const ZONE_DAYS = [0, 1, 2, 3, 5, 7, 10, 14, 21, 30, 44, 64, 94];

/** As in the paper, a zone has the mean intensity of its people. Those in no zone are grouped by their own. */
function placesOf({
  town: { population, models },
  sitesAt,
}: Run): Record<'people' | 'intensity' | 'sigmaLn' | 'cell', Float64Array> & { zone: number[] } {
  const outside = population.people.length - 1;
  const places = new Map<
    number,
    { zone: number; people: number; intensity: number; sigmaLn: number; cell: number; most: number }
  >();
  for (const { points, people, zone } of residentsOf(population)) {
    const sites = sitesAt(points);
    const intensity = intensitiesOf(sites.median('intensityCms'), models).map((own) => Math.max(0, own));
    for (let i = 0; i < people.length; i++) {
      if (!(people[i] > 0)) continue;
      const key = zone[i] < outside ? zone[i] : outside + 200 * sites.cell[i] + Math.round(10 * intensity[i]);
      const place = places.get(key) ?? { zone: zone[i], people: 0, intensity: 0, sigmaLn: 0, cell: 0, most: 0 };
      if (place.people === 0) places.set(key, place);
      place.people += people[i];
      place.intensity += people[i] * intensity[i];
      place.sigmaLn += people[i] * sites.sigmaLn[i];
      if (people[i] > place.most) [place.most, place.cell] = [people[i], sites.cell[i]];
    }
  }
  const all = [...places.values()];
  const [intensity, sigmaLn] = (['intensity', 'sigmaLn'] as const).map((name) =>
    Float64Array.from(all, (place) => place[name] / place.people),
  );
  return {
    intensity,
    sigmaLn,
    zone: all.map(({ zone }) => zone),
    people: Float64Array.from(all, ({ people }) => people),
    cell: Float64Array.from(all, ({ cell }) => cell),
  };
}

function scaleRatios(
  { town: { study, models }, findings }: Run,
  { by_jma_class: classes }: NonNullable<Summary['people']>,
): number[] {
  const settings = study.settings.outage;
  const { reference_exposure: reference, exposure } = typeof settings === 'object' ? settings : {};
  noteDefault(findings, {
    layer: 'outage',
    attribute: 'reference_exposure',
    count: Number(!reference),
    total: 1,
    filled_with: "none, so times are those of a disaster of Kobe's size",
  });
  const own = exposure ?? { people_6l: classes['6L'], people_6u: classes['6U'] + classes[7] };
  const ratios = UTILITIES.map((utility) =>
    reference ? scaleRatio(own, reference, models.use(katoNojimaScale)[utility]) : 1,
  );
  if (ratios.some((ratio) => ratio < LEAST_SCALE))
    findings.warnings.push({
      place: 'outage.reference_exposure',
      cause: `So few meet JMA 6 lower or more that times would shrink beyond anything in the paper. They are held at ${LEAST_SCALE} of the reference's.`,
      cure: 'If the study covers only part of the disaster, give that of the whole in outage.exposure.',
    });
  return ratios.map((ratio) => Math.max(LEAST_SCALE, ratio));
}

/** The course of each utility: from its network where one gave a course, and otherwise from people and intensity alone. */
export function analyseOutage(run: Run, people: Summary['people'], byNetwork: readonly OutageCourse[]): Analysis {
  const { study, models, zones, population } = run.town;
  const { fields } = run.shaking;
  const settings = study.settings.outage;
  const places = people && people.total > 0 && settings !== false ? placesOf(run) : undefined;
  const [courses, byZone, tables]: [OutageCourse[], ZoneFigure[], Table[]] = [[], [], []];
  const figures: Partial<Record<Utility, { person_days: number; scale_ratio: number }>> = {};
  const ratios = people && places ? scaleRatios(run, people) : [];
  const everyone = places && servedOf(places, fields, models);
  UTILITIES.forEach((utility, u) => {
    const share = (typeof settings === 'object' ? settings.served_share?.[utility] : undefined) ?? 1;
    if (!places || !everyone || share === 0) return;
    const served = { ...everyone, people: everyone.people.map((count) => count * share) };
    const law = outageLaw(models.use(nojimaOutage)[utility], ratios[u]);
    const byPlace = outageByPlace(served, law, fields);
    const means = OUTAGE_DAYS.map((_, day) => sum(byPlace.map(({ byDay }) => byDay[day])));
    courses.push({
      utility,
      method: 'intensity',
      total: sum(served.people),
      arePeople: true,
      means,
      samples: byDayOf(outageByField(served, law, { ...run.trials(''), fields })),
    });
    figures[utility] = {
      person_days: Math.round(sum(byPlace.map(({ personDays }) => personDays))),
      scale_ratio: Number(ratios[u].toPrecision(4)),
    };
    const ofZones = (value: (place: number) => number): Float64Array => {
      const sums = population.people.map((count) => 0 * count);
      places.zone.forEach((zone, place) => (sums[zone] += value(place)));
      return sums;
    };
    byZone.push(
      { name: `outage_${utility}`, sums: ofZones((place) => byPlace[place].byDay[0]) },
      { name: `person_days_${utility}`, sums: ofZones((place) => byPlace[place].personDays) },
    );
    if (!zones) return;
    const byDay = ZONE_DAYS.map((day) => ofZones((place) => byPlace[place].byDay[OUTAGE_DAYS.indexOf(day)]));
    const each = <Value>(value: (zone: number, day: number) => Value): Value[] =>
      zones.ids.flatMap((_, zone) => ZONE_DAYS.map((__, day) => value(zone, day)));
    const columns = [
      textColumn(
        'zone',
        each((zone) => zones.ids[zone]),
      ),
      textColumn(
        'utility',
        each(() => utility),
      ),
      numberColumn(
        'day',
        each((_, day) => ZONE_DAYS[day]),
        0,
      ),
      numberColumn(
        'people_without',
        each((zone, day) => byDay[day][zone]),
        2,
      ),
    ];
    tables.push({ name: 'zone_outage', rowCount: zones.count * ZONE_DAYS.length, columns });
  });
  const best = UTILITIES.flatMap(
    (utility) => [...byNetwork, ...courses].find((course) => course.utility === utility) ?? [],
  );
  return {
    byZone,
    tables: [
      ...best.map((course) => outageTable('outage', course)),
      ...courses.map((course) => outageTable('outage_by_intensity', course)),
      ...tables,
    ],
    summary: {
      ...(best.length > 0 && {
        outage: Object.fromEntries(best.map((course) => [course.utility, outageSummary(course)])),
      }),
      ...(courses.length > 0 && {
        outage_by_intensity: Object.fromEntries(
          courses.map((course) => [course.utility, { ...outageSummary(course), ...figures[course.utility] }]),
        ),
      }),
    },
  };
}
