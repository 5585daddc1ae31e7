// One plan for all earthquakes of a set. Its gain is the mean over them, each weighed by how often it comes.
import { addScaled, sum } from '../../math/statistics.js';
import { type Proof, proveOrders } from '../../planning/retrofit/proof.js';
import { LANES } from '../../simulation/draws.js';
import type { Means } from '../../simulation/moments.js';
import type { Analysis } from '../analyses/run-context.js';
import { benchFor, fieldsToChooseOn, makePlan } from '../plans/make-plan.js';
import type { PlanCase } from '../plans/plan-case.js';
import { planResults } from '../plans/plan-results.js';
import { addPlan, appraisalOf, planCases } from '../plans/plans.js';
import type { Simulated } from '../precise-run.js';
import type { Notebook } from './notebook.js';
import type { YearlySums } from './yearly.js';

/** The part of a plan's case that differs between earthquakes. Plain data. */
export type PlanSide = Pick<PlanCase, 'name' | 'exposure' | 'lossAvoided' | 'lossBefore' | 'rules'>;

export function sideOf({ name, exposure, lossAvoided, lossBefore, rules }: PlanCase): PlanSide {
  return {
    name,
    lossAvoided,
    lossBefore,
    rules,
    exposure: { ...exposure, fields: { ...exposure.fields, kept: undefined } },
  };
}

/**
 * Shares out the fields that a plan is chosen on, evenly along the sum of the `needs`. An earthquake that should have
 * less than one gets one now and then, and the `weight` of its fields makes up for it.
 */
export function fieldsByEvent(
  shares: readonly number[],
  needs: readonly number[],
  fields: number,
): { count: number; weight: number }[] {
  const all = sum(needs);
  let passed = 0.5;
  return needs.map((need, i) => {
    const due = fields * (all > 0 ? need / all : shares[i]);
    const count = Math.floor(passed + due) - Math.floor(passed);
    passed += due;
    return { count, weight: due >= 1 ? shares[i] : count && (shares[i] * count) / due };
  });
}

/** Adds a share of one earthquake's proof. Their errors are independent. */
function addProof(total: Proof | undefined, share: number, own: Proof): Proof {
  const add = (sums: Means | undefined, { mean, se }: Means): Means => ({
    mean: mean.map((value, i) => (sums?.mean[i] ?? 0) + share * value),
    se: se.map((value, i) => Math.hypot(sums?.se[i] ?? 0, share * value)),
  });
  return {
    worth: add(total?.worth, own.worth),
    lost: add(total?.lost, own.lost),
    gains: add(total?.gains, own.gains),
    cumulative: own.cumulative.map((means, i) => add(total?.cumulative[i], means)),
    pReach: own.pReach.map((p, node) => (total?.pReach[node] ?? 0) + share * p),
  };
}

export async function plansAcrossEvents(
  { run, networks }: Simulated,
  events: YearlySums['events'],
  sidesAt: (event: number) => Promise<PlanSide[]>,
  notebook: Notebook,
): Promise<Analysis> {
  const settings = run.town.study.settings.plan ?? {};
  const yearlyRate = sum(events.map((event) => event.yearlyRate));
  const shares = events.map((event) => event.yearlyRate / yearlyRate);
  const all: Analysis = { summary: {}, tables: [] };
  for await (const shown of planCases(run, networks)) {
    const { name, network } = shown;
    const sideAt = async (event: number): Promise<PlanSide> =>
      (await sidesAt(event)).find((side) => side.name === name) as PlanSide;
    const rules = Object.fromEntries(
      Object.entries(shown.rules).map(([rule, { length }]) => [rule, new Float64Array(length)]),
    );
    const own: PlanCase = {
      ...shown,
      rules,
      lossAvoided: new Float64Array(shown.lossAvoided.length),
      lossBefore: undefined,
    };
    // The spread of a rare harm goes with its square root, and fields are best spent in proportion to that.
    const needs = events.map(({ harms }, i) => shares[i] * Math.sqrt(harms[shown.harm]?.estimate.mean ?? 0));
    const [bench, fields] = [benchFor(run, own), fieldsToChooseOn(run, own)];
    for (const [i, { count, weight }] of fieldsByEvent(shares, needs, fields).entries()) {
      const side = await sideAt(i);
      if (count > 0) bench.addFields(side.exposure, count, weight);
      addScaled(own.lossAvoided, shares[i], side.lossAvoided);
      for (const [rule, scores] of Object.entries(rules)) addScaled(scores, shares[i], side.rules[rule]);
      if (side.lossBefore !== undefined) own.lossBefore = (own.lossBefore ?? 0) + shares[i] * side.lossBefore;
    }
    const choice = await makePlan(run, own, bench, fields);
    const orders = [choice.groups.flat(), ...Object.values(choice.rules)];
    let proof: Proof | undefined;
    for (const [i, { trials }] of events.entries()) {
      const control = {
        ...run.trials(`Earthquake ${i + 1} of ${events.length}: Worth of ${name}`),
        fieldCount: trials / LANES,
      };
      const proved = await notebook.recall(`${name}-${i + 1}`, async () =>
        proveOrders({ network, orders, exposure: (await sideAt(i)).exposure }, control),
      );
      proof = addProof(proof, shares[i], proved);
    }
    const results = planResults(own, choice, proof as Proof, {
      appraisal: appraisalOf(settings, yearlyRate),
      value: settings[name]?.value,
    });
    addPlan(all, name, results, { yearly_gain: Number((yearlyRate * results.summary.gain.mean).toPrecision(6)) });
  }
  return all;
}
