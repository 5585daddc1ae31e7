import { type Column, numberColumn, probabilityColumn, type Table, textColumn } from '../../formats/table.js';
import { pick, pickNumbers } from '../../math/columns.js';
import { type Appraisal, presentWorth } from '../../planning/retrofit/benefit-cost.js';
import type { Proof } from '../../planning/retrofit/proof.js';
import type { Means } from '../../simulation/moments.js';
import type { Analysis } from '../analyses/run-context.js';
import { type Choice, runningTotals } from './make-plan.js';
import type { PlanCase } from './plan-case.js';
import type { PlanSummary } from './plan-summary.js';

const CURVE_POINTS = 40;
const rounded = (value: number): number => Number(value.toPrecision(6));

export function planResults(
  own: PlanCase,
  { groups, rules, budget, ...choice }: Choice,
  proof: Proof,
  { value, appraisal }: { value?: number; appraisal?: Appraisal },
): Omit<Analysis, 'summary'> & { summary: PlanSummary } {
  const { name, network, lossAvoided, gainIn, nodeTable } = own;
  const steps = groups.flat();
  const orders = Object.entries({ plan: steps, ...rules });
  const units = steps.map((step) => Math.floor(step / network.kinds));
  const exact = (values: number[]): Means => ({ mean: Float64Array.from(values), se: new Float64Array(values.length) });
  const gains = gainIn === 'loss' ? exact(pick(lossAvoided, steps)) : proof.gains;
  const cumulative = orders.map(([, order], i) =>
    gainIn === 'loss' ? exact(runningTotals(lossAvoided, order)) : proof.cumulative[i],
  );
  const [cost, spent] = [pick(own.cost, steps), runningTotals(own.cost, steps)];
  // A gain counts as money only where the study says what it is worth.
  const ratio = (loss: number, gain: number, price: number): number =>
    appraisal
      ? (presentWorth(appraisal) * (value && gainIn !== 'loss' ? (loss || 0) + value * gain : loss)) / price
      : NaN;
  const plan: Table = {
    name: 'plan',
    rowCount: steps.length,
    shapes: own.shapesOf(units),
    columns: [
      textColumn(
        'network',
        steps.map(() => name),
      ),
      numberColumn(
        'rank',
        steps.map((_, i) => i + 1),
        0,
      ),
      textColumn('id', pick(own.ids, units)),
      textColumn('name', pick(own.names, units)),
      textColumn(
        'measure',
        steps.map((step) => own.measures[step % network.kinds]),
      ),
      numberColumn(
        'corridor',
        groups.flatMap((group, i) => group.map(() => i + 1)),
        0,
      ),
      ...Object.entries({ cost, cumulative_cost: spent }).map(([column, values]) =>
        numberColumn(
          column,
          values.map((price) => Math.floor(price * 1e4 + 1e-3) / 1e4),
          4,
        ),
      ),
      ...Object.entries({ gain: gains, cumulative_gain: cumulative[0] }).flatMap(([column, { mean, se }]) => [
        numberColumn(column, mean),
        numberColumn(`${column}_se`, se),
      ]),
      numberColumn('loss_avoided', pick(lossAvoided, steps)),
      numberColumn(
        'benefit_cost_ratio',
        steps.map((step, i) => ratio(lossAvoided[step], gains.mean[i], cost[i])),
      ),
    ],
  };
  const points = orders.flatMap(([rule, order], i) => {
    const costs = runningTotals(own.cost, order);
    const kept = [...order.keys()].filter(
      (rank) =>
        !(Math.ceil((CURVE_POINTS * costs[rank]) / budget) === Math.ceil((CURVE_POINTS * costs[rank + 1]) / budget)),
    );
    return [
      { rule, cost: 0, gain: 0, se: 0 },
      ...kept.map((rank) => ({ rule, cost: costs[rank], gain: cumulative[i].mean[rank], se: cumulative[i].se[rank] })),
    ];
  });
  const curve: Table = {
    name: 'plan_curve',
    rowCount: points.length,
    columns: [
      textColumn(
        'network',
        points.map(() => name),
      ),
      textColumn(
        'rule',
        points.map(({ rule }) => rule),
      ),
      ...(['cost', 'gain', 'se'] as const).map((key) =>
        numberColumn(
          key === 'se' ? 'gain_se' : key,
          points.map((point) => point[key]),
        ),
      ),
    ],
  };
  const rank = new Float64Array(network.unitCount).fill(NaN);
  units.forEach((unit, i) => (rank[unit] ||= i + 1));
  const worth =
    gainIn === 'loss' ? [] : [numberColumn('worth', proof.worth.mean), numberColumn('worth_se', proof.worth.se)];
  const columns: Record<string, Column[]> = {
    [own.unitTable.name]: [...worth, numberColumn('plan_rank', rank, 0), ...(own.unitTable.columns ?? [])],
    ...(nodeTable && {
      [nodeTable.name]: [probabilityColumn('p_reach_planned', pickNumbers(proof.pReach, nodeTable.nodes))],
    }),
  };
  const [gain = 0, se = 0, total = 0, loss = 0] = [
    cumulative[0].mean,
    cumulative[0].se,
    spent,
    runningTotals(lossAvoided, steps),
  ].map((values) => values.at(-1));
  const known = (figure: number): number | undefined => (Number.isFinite(figure) ? rounded(figure) : undefined);
  return {
    tables: [plan, curve],
    columns,
    summary: {
      ...{
        budget,
        cost: total,
        cost_of_everything: rounded(choice.costOfEverything),
        measures: steps.length,
        gain_in: gainIn,
        value,
        mode: own.mode,
      },
      lost_before: rounded(own.lossBefore ?? proof.lost.mean[0]),
      gain: {
        mean: rounded(gain),
        se: known(se) ?? null,
        low: known(Math.max(0, gain - 1.96 * se)) ?? null,
        high: known(gain + 1.96 * se) ?? null,
      },
      rules: Object.fromEntries(
        Object.keys(rules).map((rule, i) => [rule, rounded(cumulative[i + 1].mean.at(-1) ?? 0)]),
      ),
      trials_to_choose: choice.trials,
      loss_avoided: known(loss),
      benefit_cost_ratio: known(ratio(loss, gain, total)),
    },
  };
}
