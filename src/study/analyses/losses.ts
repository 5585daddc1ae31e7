import { numberColumn, textColumn } from '../../formats/table.js';
import { atLevel, meanOverFields, newCellTotals, totalsByField } from '../../hazard/fields.js';
import { sum } from '../../math/statistics.js';
import { estimateOf, type Harm } from '../../simulation/tallies.js';
import type { Analysis, Loss, Run } from './run-context.js';

/** The expected direct loss of every network, in one table. */
export function analyseLosses(losses: readonly Loss[]): Analysis | undefined {
  if (losses.length === 0) return undefined;
  const amounts = losses.map(({ loss }) => loss);
  const columns = [
    ...(['network', 'asset'] as const).map((name) =>
      textColumn(
        name,
        losses.map((own) => own[name]),
      ),
    ),
    numberColumn('loss', amounts),
  ];
  return {
    summary: { direct_loss: Number(sum(amounts).toPrecision(6)) },
    tables: [{ name: 'losses', rowCount: losses.length, columns }],
  };
}

/** The loss that is expected in each field. */
export function lossByField(run: Run, losses: readonly Loss[]): Harm {
  const { fields } = run.shaking;
  const { seed, fieldCount } = run.trials('');
  const byCell = losses.map(({ parts, loss }) => {
    const totals = newCellTotals(fields);
    for (const { curves, priceOf } of parts()) {
      const prices = Float64Array.from(curves.cell, (_, thing) => priceOf(thing) || 0);
      for (const level of fields.levels.keys()) {
        const [values, sums] = [atLevel(curves, level), atLevel(totals, level)];
        for (let thing = 0; thing < prices.length; thing++) sums[curves.cell[thing]] += prices[thing] * values[thing];
      }
    }
    const whole = sum(meanOverFields(totals, fields));
    return { totals, scale: whole > 0 ? loss / whole : 0 };
  });
  const each = totalsByField(
    byCell.map(({ totals }) => totals),
    fields,
    seed,
    fieldCount,
  );
  const samples = each[0].map((_, field) => sum(each.map((own, i) => own[field] * byCell[i].scale)));
  return { samples, estimate: estimateOf(samples, fields.grid !== undefined, sum(losses.map(({ loss }) => loss))) };
}
