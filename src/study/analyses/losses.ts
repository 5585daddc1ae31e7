import { numberColumn, textColumn } from '../../formats/table.js';
import { sum } from '../../math/statistics.js';
import type { Analysis, Loss } from './run-context.js';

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
