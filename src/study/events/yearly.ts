import type { ZoneFigure } from '../../buildings/zones/zone-tables.js';
import { type Column, numberColumn, type Table, textColumn } from '../../formats/table.js';
import { pointShapes } from '../../geo/shapes.js';
import { addScaled, sum } from '../../math/statistics.js';
import type { Analysis } from '../analyses/run-context.js';
import type { EventOutcome } from './event-outcome.js';
import { exceedanceTable, type RatedHarms, yearlyHarm } from './exceedance.js';
import type { Event } from './read-events.js';

/** Sums what the earthquakes of a set do, each times its yearly rate. Only the small figures of each are kept. */
export class YearlySums {
  readonly events: (Event & Pick<EventOutcome, 'harms' | 'trials' | 'largestSe'> & { seed: number })[] = [];
  private readonly columns = new Map<
    string,
    { table: string; name: string; isChance: boolean; rate: Float64Array; variance?: Float64Array }
  >();
  private readonly byZone = new Map<string, ZoneFigure>();
  private readonly losses = new Map<string, number>();

  add(event: Event, seed: number, { harms, trials, largestSe, ...outcome }: EventOutcome): void {
    const { yearlyRate } = event;
    this.events.push({ ...event, seed, harms, trials, largestSe });
    for (const { values, se, ...column } of outcome.columns) {
      const key = `${column.table} ${column.name}`;
      const sums = this.columns.get(key) ?? {
        ...column,
        rate: new Float64Array(values.length),
        variance: se && new Float64Array(se.length),
      };
      this.columns.set(key, sums);
      addScaled(sums.rate, yearlyRate, values);
      if (sums.variance && se)
        addScaled(
          sums.variance,
          yearlyRate ** 2,
          se.map((own) => own * own),
        );
    }
    for (const figure of outcome.byZone) {
      const own = this.byZone.get(figure.name) ?? { ...figure, sums: new Float64Array(figure.sums.length) };
      this.byZone.set(figure.name, own);
      addScaled(own.sums, yearlyRate, figure.sums);
    }
    for (const { network, asset, loss } of outcome.losses)
      this.losses.set(`${network} ${asset}`, (this.losses.get(`${network} ${asset}`) ?? 0) + yearlyRate * loss);
  }

  /** `lossRows` are those of the table of losses, which gets a yearly column. */
  analysis(shown: Event, lossRows: EventOutcome['losses']): Analysis {
    const { events } = this;
    const measures = new Map<string, RatedHarms>(
      Object.keys(events[0].harms).map((name) => [
        name,
        events.map(({ harms, yearlyRate }) => ({ ...harms[name], yearlyRate })),
      ]),
    );
    const columns: Record<string, Column[]> = {
      losses: [
        numberColumn(
          'loss_yearly',
          lossRows.map(({ network, asset }) => this.losses.get(`${network} ${asset}`) ?? 0),
        ),
      ],
    };
    for (const { table, name, isChance, rate, variance } of this.columns.values()) {
      // Earthquakes come as a Poisson process, and so do those that do the harm.
      const own = [
        numberColumn(name, isChance ? rate.map((yearly) => -Math.expm1(-yearly)) : rate, isChance ? 10 : undefined),
      ];
      if (variance)
        own.push(
          numberColumn(
            `${name}_se`,
            variance.map((square, row) => Math.sqrt(square) * Math.exp(-rate[row])),
            10,
          ),
        );
      (columns[table] ??= []).push(...own);
    }
    const summary = {
      count: events.length,
      yearly_rate: Number(sum(events.map(({ yearlyRate }) => yearlyRate)).toPrecision(6)),
      shown: shown.id,
      yearly: Object.fromEntries([...measures].map(([name, harms]) => [name, yearlyHarm(harms)])),
    };
    return {
      columns,
      summary: { events: summary },
      byZone: [...this.byZone.values()],
      tables: [this.eventTable(measures), exceedanceTable(measures)],
    };
  }

  private eventTable(measures: ReadonlyMap<string, RatedHarms>): Table {
    const { events } = this;
    const sources = events.flatMap(({ shaking }) => shaking.source ?? []);
    const ofSources = sources.length > 0 ? (['lon', 'lat', 'depth_km', 'mw', 'mj'] as const) : [];
    return {
      name: 'events',
      rowCount: events.length,
      shapes:
        sources.length > 0 ? pointShapes(Float64Array.from(sources.flatMap(({ lon, lat }) => [lon, lat]))) : undefined,
      columns: [
        ...(['id', 'name'] as const).map((name) =>
          textColumn(
            name,
            events.map((event) => event[name]),
          ),
        ),
        numberColumn(
          'yearly_rate',
          events.map(({ yearlyRate }) => yearlyRate),
        ),
        ...(sources.length > 0
          ? [
              textColumn(
                'type',
                sources.map(({ type = 'crustal' }) => type),
              ),
            ]
          : []),
        ...ofSources.map((name) =>
          numberColumn(
            name,
            sources.map((source) => source[name] ?? NaN),
            5,
          ),
        ),
        ...(['seed', 'trials'] as const).map((name) =>
          numberColumn(
            name,
            events.map((event) => event[name]),
            0,
          ),
        ),
        ...[...measures].flatMap(([name, harms]) => [
          numberColumn(
            name,
            harms.map(({ estimate }) => estimate.mean),
          ),
          numberColumn(
            `${name}_yearly`,
            harms.map(({ estimate, yearlyRate }) => yearlyRate * estimate.mean),
          ),
        ]),
      ],
    };
  }
}
