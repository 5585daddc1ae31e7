import type { Defaulted, Repair } from '../problems/findings.js';
import { counted } from '../problems/wording.js';
import type { Estimate, HighwaysSummary, ModeSummary, PlanSummary, Summary, WaterSummary } from '../study/summary.js';

type Format = (value: number) => string;

const whole: Format = (value) =>
  value < 10 && value > 0 ? value.toFixed(1) : (Math.round(value) + 0).toLocaleString('en-US');
const significant: Format = (value) => value.toLocaleString('en-US', { maximumSignificantDigits: 3 });
const percent: Format = (share) => `${(100 * share).toFixed(share < 0.1 && share > 0 ? 1 : 0)}%`;

function ranged({ mean, low, high }: Estimate, format: Format): string {
  return format(low) === format(high) ? format(mean) : `${format(mean)} (${format(low)} to ${format(high)})`;
}

function modeLines(name: string, mode: ModeSummary): string[] {
  const { difficulty_any: any, difficulty_shortest: shortest } = mode;
  const before = `${whole(mode.too_narrow_km)} km too narrow, ${counted(mode.crossings_cut_off_before, 'crossing')} with no way out`;
  return [
    `  ${name} (needs ${mode.passing_width_m} m)`,
    `    before the earthquake   ${before}`,
    `    km blocked by debris    ${ranged(mode.blocked_km, whole)}`,
    ...(shortest
      ? [`    shortest route blocked  ${ranged(shortest, percent)} of ${counted(mode.crossings, 'crossing')}`]
      : []),
    ...(any
      ? [
          `    no route left           ${ranged(any, percent)}${mode.people_cut_off ? `, or ${ranged(mode.people_cut_off, whole)} people` : ''}`,
        ]
      : []),
  ];
}

function highwayLines({ length_km, closed_km, bridges, bridges_closed, access, traffic }: HighwaysSummary): string[] {
  const [first, week] = [traffic?.by_day[0], traffic?.by_day[7]];
  return [
    `Highways: ${whole(length_km)} km, of which ${whole(closed_km)} are closed${bridges > 0 ? `; ${ranged(bridges_closed, whole)} of ${counted(bridges, 'bridge')} closed` : ''}`,
    ...(access
      ? [
          `  cut off from every base     ${ranged(access.share_cut_off, percent)} of ${counted(access.sites - access.sites_cut_off_before, 'site')}; ${percent(access.share_cut_off_by_day[3])} on day 3`,
        ]
      : []),
    ...(access?.clearance
      ? [
          `  hours to clear a way        ${ranged(access.clearance.hours, whole)}, with ${counted(access.clearance.crews, 'crew')}`,
        ]
      : []),
    ...(traffic && first && week
      ? [
          `  trips not made, of ${whole(traffic.trips)} an hour: ${ranged(first.trips_not_made, whole)}; ${whole(week.trips_not_made.mean)} on day 7, with ${whole(week.extra_vehicle_hours.mean)} extra vehicle-hours`,
        ]
      : []),
  ];
}

function waterLines(water: WaterSummary): string[] {
  const { connectivity, hydraulics, kawakami, restoration } = water;
  const without = ({ share, people }: WaterSummary['kawakami']): string =>
    ranged(share, percent) + (people ? `, or ${whole(people.mean)} people` : '');
  return [
    `Water: ${whole(water.length_km)} km in ${counted(water.pipes, 'pipe')}; ${ranged(water.repairs, whole)} repairs, of which ${whole(water.breaks.mean)} are breaks`,
    `  cut off from every source   ${without(connectivity)}`,
    ...(hydraulics
      ? [
          `  with leaks (EPANET)         ${without(hydraulics)}; ${whole(hydraulics.solves - hydraulics.failed_solves)} of ${counted(hydraulics.solves, 'solve')} converged`,
        ]
      : []),
    `  by Kawakami's curve         ${without(kawakami)}`,
    ...(restoration
      ? [
          `  days until 90% have water   ${ranged({ ...restoration.days_to_90_pct, mean: restoration.days_to_90_pct.median }, whole)} in the median trial, with ${counted(restoration.crews, 'crew')}`,
        ]
      : []),
  ];
}

function utilityLines({ gas, outage = {}, outage_by_intensity: empirical = {}, direct_loss }: Summary): string[] {
  const methods: Record<string, string> = {
    power: "by network, with Hazus's American equipment",
    water: 'by network, before any break is shut off',
    gas: 'by network',
  };
  const courses = Object.entries(outage).flatMap(([utility, course]) =>
    [course, course.method === 'network' ? empirical[utility as keyof typeof empirical] : undefined].flatMap(
      (own, i) =>
        own
          ? `  ${(i === 0 ? utility : '').padEnd(6)}${ranged(own.share_without, percent)} at first (${own.method === 'network' ? methods[utility] : 'by intensity, as in Kobe'}); 90% have it after ${whole(own.days_to_90_pct)} days`
          : [],
    ),
  );
  return [
    ...(gas
      ? [
          `Gas: shut ${gas.blocks_to_shut} of ${counted(gas.blocks, 'block')}${gas.customers_shut_off ? `; ${ranged(gas.customers_shut_off, whole)} customers lose supply` : ''}`,
        ]
      : []),
    ...(courses.length > 0 ? ['Without service, as a mean over all trials:', ...courses] : []),
    ...(direct_loss
      ? [`Direct loss of the networks: ${whole(direct_loss)} (in US dollars, unless the study gives its own costs)`]
      : []),
  ];
}

function eventLines({ count, yearly_rate, yearly }: NonNullable<Summary['events']>): string[] {
  const row = (name: string, ...cells: string[]): string =>
    `  ${name.padEnd(28)}${cells.map((cell) => cell.padStart(15)).join('')}`;
  return [
    `Over ${counted(count, 'earthquake')}, which together come ${significant(yearly_rate)} times a year:`,
    row('', 'mean a year', 'once in 100 y', 'once in 475 y'),
    ...Object.entries(yearly).map(([name, { mean, by_return_period: once }]) =>
      row(name.replaceAll('_', ' '), ...[mean, once[100], once[475]].map(significant)),
    ),
  ];
}

function planLines(name: string, { gain, rules, hydraulic_gain: hydraulic, ...plan }: PlanSummary): string[] {
  const [rule, most] = Object.entries(rules).reduce((a, b) => (b[1] > a[1] ? b : a));
  const saved = ranged({ ...gain, low: gain.low ?? gain.mean, high: gain.high ?? gain.mean }, whole);
  return [
    `Plan for ${name}: ${counted(plan.measures, 'measure')} for ${whole(plan.cost)}, of a budget of ${whole(plan.budget)}`,
    `  saves ${saved} of ${whole(plan.lost_before)} in ${plan.gain_in.replace('_', ' ')}; the best simple rule (${rule.replaceAll('_', ' ')}) saves ${whole(most)}`,
    ...(plan.yearly_gain === undefined
      ? []
      : [`  that is the mean in one earthquake of the set, and ${significant(plan.yearly_gain)} a year`]),
    ...(hydraulic
      ? [`  with leaks (EPANET), ${whole(hydraulic.mean)} ± ${whole(hydraulic.se ?? 0)} more get water`]
      : []),
  ];
}

/** The few figures that answer the study, for the terminal. */
export function summaryLines(summary: Summary): string[] {
  const { earthquake, buildings, streets, simulation } = summary;
  const [least, most] = [earthquake.pgv_cms.min, earthquake.pgv_cms.max].map(whole);
  const lines = [
    `${summary.name}${summary.synthetic ? ' (synthetic data)' : ''}`,
    ...(summary.events
      ? [
          `Earthquake ${summary.events.shown}, one of a set of ${summary.events.count} (earthquake.shown names another than the rarest):`,
        ]
      : []),
    `${earthquake.description}: PGV ${least === most ? least : `${least} to ${most}`} cm/s, mostly JMA ${earthquake.jma_class}`,
    '',
  ];
  if (buildings) {
    const { count, collapsed, half_collapsed } = buildings;
    lines.push(
      `Buildings: ${whole(count)}; ${ranged(collapsed, whole)} collapse, ${ranged(half_collapsed, whole)} half collapse`,
    );
  }
  if (buildings?.collapsed_by_model) {
    lines.push(
      `  by model: ${Object.entries(buildings.collapsed_by_model)
        .map(([name, count]) => `${whole(count)} (${name})`)
        .join(', ')}`,
    );
  }
  if (buildings?.update) {
    const { zones, shift } = buildings.update;
    lines.push(
      `  updated from ${counted(zones, 'zone')}: damage is as if shaking were ${ranged({ ...shift, se: null }, (ln) => Math.exp(ln).toFixed(2))} times the median`,
    );
  }
  if (buildings) lines.push(`  debris: ${ranged(buildings.debris_t, whole)} t`);
  if (summary.people) {
    const { total, in_building_data: covered, by_jma_class: classes } = summary.people;
    lines.push(
      `People: ${whole(total)}, of whom ${whole(classes['6L'] + classes['6U'] + classes[7])} meet JMA 6L or more`,
    );
    if (buildings?.deaths && buildings.injured) {
      const among = covered < total ? `, among the ${whole(covered)} within the building data` : '';
      lines.push(
        `  ${buildings.time}: ${ranged(buildings.deaths, whole)} die and ${ranged(buildings.injured, whole)} are injured${among}`,
      );
    }
  }
  if (streets) {
    lines.push(
      `Streets: ${whole(streets.length_km)} km in ${counted(streets.links, 'link')}, with ${counted(streets.exits, 'exit')}`,
    );
    lines.push(...Object.entries(streets.modes).flatMap(([name, mode]) => modeLines(name, mode)));
  }
  if (summary.highways) lines.push(...highwayLines(summary.highways));
  if (summary.water) lines.push(...waterLines(summary.water));
  lines.push(...utilityLines(summary));
  if (summary.events) lines.push('', ...eventLines(summary.events));
  lines.push(...Object.entries(summary.plan ?? {}).flatMap(([name, plan]) => planLines(name, plan)));
  const { field_reports: reports } = summary;
  if (reports)
    lines.push(
      `Field reports: ${reports.in_force} of ${reports.count} in force${reports.as_of ? `, as of ${reports.as_of}` : ''}`,
    );
  const changed = summary.repairs.length + summary.defaults.length;
  const ranges = simulation.variability ? ' Ranges hold 9 in 10 ways that the shaking may turn out.' : '';
  return [
    ...lines,
    '',
    `${counted(simulation.trials, 'trial')}, seed ${simulation.seed}${simulation.largest_se > 0 ? `; the largest standard error of reach is ${simulation.largest_se}` : ''}.${ranges}`,
    ...(changed > 0 ? ['Some input was repaired or filled in; the report and "tsunagi check" say which.'] : []),
  ];
}

export function findingLines(repairs: readonly Repair[], defaults: readonly Defaulted[]): string[] {
  const section = (title: string, lines: string[]): string[] => (lines.length > 0 ? ['', title, ...lines] : []);
  return [
    ...section(
      'Repairs',
      repairs.map(({ layer, action, count }) => `  ${layer}: ${action}: ${count.toLocaleString('en-US')}`),
    ),
    ...section(
      'Defaults',
      defaults.map(
        ({ layer, attribute, count, total, filled_with }) =>
          `  ${layer}: ${attribute} for ${count.toLocaleString('en-US')} of ${total.toLocaleString('en-US')} (${percent(count / total)}): ${filled_with}`,
      ),
    ),
  ];
}
