import type { Appraisal } from '../../planning/retrofit/benefit-cost.js';
import { proveOrders } from '../../planning/retrofit/proof.js';
import type { Analyses } from '../analyses/analyse.js';
import type { Analysis, Run } from '../analyses/run-context.js';
import type { PlanSettings } from '../schema/plan.js';
import { bridgePlan } from './bridge-plan.js';
import { benchFor, fieldsToChooseOn, makePlan } from './make-plan.js';
import { pipePlan } from './pipe-plan.js';
import type { PlanCase } from './plan-case.js';
import { planResults } from './plan-results.js';
import type { PlanSummary } from './plan-summary.js';
import { streetPlan } from './street-plan.js';

/** The rate is the one that Japan's public works are appraised with. */
const USUAL = { horizon_years: 50, discount_rate: 0.04 };

export function appraisalOf(settings: PlanSettings, yearlyRate: number): Appraisal {
  const { horizon_years, discount_rate } = { ...USUAL, ...settings };
  return { yearlyRate, horizonYears: horizon_years, discountRate: discount_rate };
}

/** Each network that the study asks a plan for. */
export async function* planCases(run: Run, { built, walked, driven, supplied }: Analyses): AsyncGenerator<PlanCase> {
  const { study, water, streets, highways } = run.town;
  const { plan } = study.settings;
  if (plan?.pipes && water && supplied) yield pipePlan(run, water, supplied, built, walked);
  if (plan?.streets && streets && walked && built) yield await streetPlan(run, streets, walked, built);
  if (plan?.bridges && highways && driven) yield bridgePlan(run, highways, driven);
}

/** Chooses each plan on trials of its own, and measures it on those of the run. */
export async function analysePlans(run: Run, analyses: Analyses): Promise<Analysis> {
  const settings = run.town.study.settings.plan ?? {};
  const appraisal = settings.yearly_probability ? appraisalOf(settings, settings.yearly_probability) : undefined;
  const all: Analysis = { summary: {}, tables: [] };
  for await (const own of planCases(run, analyses)) {
    const [bench, fields] = [benchFor(run, own), fieldsToChooseOn(run, own)];
    bench.addFields(own.exposure, fields);
    const choice = await makePlan(run, own, bench, fields);
    const orders = [choice.groups.flat(), ...Object.values(choice.rules)];
    const proof = await proveOrders(
      { network: own.network, exposure: own.exposure, orders },
      run.trials(`Worth of ${own.name}`),
    );
    const results = planResults(own, choice, proof, { appraisal, value: settings[own.name]?.value });
    addPlan(all, own.name, results, { hydraulic_gain: await own.hydraulicGain?.(orders[0]) });
  }
  return all;
}

export function addPlan(
  all: Analysis,
  name: PlanCase['name'],
  { summary, tables, columns }: ReturnType<typeof planResults>,
  more: Partial<PlanSummary>,
): void {
  all.summary.plan = { ...all.summary.plan, [name]: { ...summary, ...more } };
  all.tables.push(...tables);
  all.columns = { ...all.columns, ...columns };
}
