import type { OutageCourse } from '../../buildings/outage/outage-table.js';
import type { ZoneFigure } from '../../buildings/zones/zone-tables.js';
import type { Column, Table } from '../../formats/table.js';
import type { Points } from '../../geo/bounds.js';
import type { PricedCurves } from '../../hazard/asset-states.js';
import type { Shaking, Sites } from '../../hazard/shaking.js';
import type { Findings } from '../../problems/findings.js';
import type { Trials } from '../../simulation/field-pool.js';
import type { Harm } from '../../simulation/tallies.js';
import type { MeshAmounts } from '../mesh-results.js';
import type { Situation } from '../reports/situation.js';
import type { Summary } from '../summary.js';
import type { Town } from '../town.js';

/** What every analysis of one run shares. */
export interface Run {
  town: Town;
  shaking: Shaking;
  findings: Findings;
  /** What field reports say. */
  situation: Situation;
  /** The hazard at some points of the town. It is worked out once for each. */
  sitesAt: (points: Points) => Sites;
  signal?: AbortSignal;
  /** Only damage and reach are wanted: no hydraulics, restoration, clearance or traffic. */
  isBrief?: boolean;
  /** The trials for one simulation, which reports its progress under the label. */
  trials: (label: string) => Trials;
}

export interface Loss {
  network: string;
  asset: string;
  loss: number;
  /** What it is in proportion to, from one field to another. */
  parts: () => PricedCurves[];
}

/** What an analysis adds to the results. */
export interface Analysis {
  summary: Partial<Summary>;
  /** Those with the name of another analysis's table add rows to it. */
  tables: Table[];
  /** For the tables of other analyses, by name. */
  columns?: Record<string, Column[]>;
  course?: OutageCourse;
  losses?: Loss[];
  harms?: Record<string, Harm>;
  byZone?: ZoneFigure[];
  byCell?: MeshAmounts[];
}
