import { checkStates, recovery, stateCurves } from '../lifelines/damage-states.js';
import type { Model } from '../model.js';
import { aboveZero } from '../requirements.js';
import type { StreetClass } from '../streets/street-widths.js';

const HAZUS = 'FEMA, Hazus Earthquake Model Technical Manual 5.1';
/** A median that nothing reaches, for a state that a cause cannot bring about. */
const NEVER = 1e9;

const curves = {
  HRD1: stateCurves(12, 0.7, 24, 0.7, 60, 0.7, NEVER, 0.7),
  HRD2: stateCurves(6, 0.7, 12, 0.7, 24, 0.7, NEVER, 0.7),
  HTU1: stateCurves(0.6, 0.6, 0.8, 0.6, NEVER, 0.6, NEVER, 0.6),
  HTU2: stateCurves(0.5, 0.6, 0.7, 0.6, NEVER, 0.6, NEVER, 0.6),
  tunnel_on_failed_ground: stateCurves(6, 0.7, 12, 0.5, 60, 0.5, NEVER, 0.5),
};

export const hazusRoads: Model<typeof curves> = {
  name: 'hazus-roads',
  gives: 'Damage to major (HRD1) and urban (HRD2) roads, and to bored (HTU1) and cut-and-cover (HTU2) tunnels',
  citation: HAZUS,
  units: 'Medians in inches of ground displacement; for HTU1 and HTU2, in g of PGA',
  range: 'Only failed ground damages a road, or closes a tunnel',
  standing: 'sourced',
  note: "Read in SimCenter's tables, which do not tell complete from extensive damage. A link is as damaged as its worst point.",
  coefficients: curves,
  check: checkStates,
};

const recoveries = {
  bridge: recovery([0.6, 2.5, 75, 230], [0.6, 2.7, 42, 110], [0.03, 0.08, 0.25, 1]),
  tunnel: recovery([0.5, 2.4, 45, 210], [0.3, 2, 30, 110], [0.01, 0.3, 0.7, 1]),
  road: recovery([0.9, 2.2, 21, 21], [0.05, 1.8, 16, 16], [0.05, 0.2, 0.7, 0.7]),
  /** Until the road under a fallen bridge is open. */
  beneath_days: 30,
};
export type RoadRecoveries = typeof recoveries;

export const hazusRoadRecovery: Model<RoadRecoveries> = {
  name: 'hazus-road-recovery',
  gives: 'Time and cost to restore bridges, tunnels and roads',
  citation: `${HAZUS}; Werner et al. 2006`,
  units: 'Days, and shares of the value, for each state',
  range: 'The United States. As in SimCenter, a road is closed from extensive damage on',
  standing: 'unverified',
  note: 'The times for bridges were read in EQRM. The rest are from memory, as is that a fallen bridge of N spans loses 2 / N of its value.',
  coefficients: recoveries,
  check: ({ beneath_days, ...tables }) => [...checkStates(tables), ...aboveZero({ beneath_days })],
};

const road = (
  speed_kmh: number,
  lanes: number,
  capacity_per_lane: number,
): Record<'speed_kmh' | 'lanes' | 'capacity_per_lane', number> => ({ speed_kmh, lanes, capacity_per_lane });

/** From the most important down. */
const usual = {
  motorway: road(80, 4, 2000),
  trunk: road(50, 4, 900),
  primary: road(50, 2, 900),
  secondary: road(40, 2, 800),
  ramp: road(40, 2, 900),
  tertiary: road(30, 2, 700),
  unclassified: road(25, 1, 500),
  residential: road(20, 1, 500),
  living_street: road(10, 1, 300),
  service: road(15, 1, 300),
} satisfies Partial<Record<StreetClass, unknown>>;
export type RoadClass = keyof typeof usual;
export const ROAD_CLASSES = Object.keys(usual) as RoadClass[];

export const usualRoads: Model<typeof usual> = {
  name: 'usual-roads',
  gives: 'Speed, lanes and capacity of a road that states none',
  citation: 'None',
  units: 'km/h; lanes in both directions; vehicles an hour',
  range: 'Town roads with signals',
  standing: 'assumed',
  note: 'Round figures.',
  coefficients: usual,
  check: (classes) => Object.values(classes).flatMap(aboveZero),
};

const delay = { b: 0.15, power: 4 };

export const bpr1964: Model<typeof delay> = {
  name: 'bpr-1964',
  gives: 'How travel time grows with traffic',
  citation: 'Bureau of Public Roads 1964, Traffic Assignment Manual',
  units: 'Time is the free time, times 1 + b (flow / capacity) ^ power',
  range: 'Steady traffic, with no queues and the same trips as before the earthquake',
  standing: 'checked',
  note: 'Read in the Transportation Networks collection, whose best known solutions it reproduces.',
  coefficients: delay,
  check: aboveZero,
};

const clearing = {
  pile_share_of_height: 0.3,
  tall_from_storeys: 4,
  m3_per_hour: 30,
  setup_hours: 0.25,
  /** For a link that is reported closed, where the report does not say. */
  reported_hours: 2,
  travel_share_of_speed: 0.5,
};
export type DebrisClearing = typeof clearing;

export const debrisClearing: Model<DebrisClearing> = {
  name: 'debris-clearing',
  gives: 'The volume of debris on a road, and the time to push it aside',
  citation: 'After Ogawa & Sekine, who have it pushed to the roadside and not carried away',
  units: "A wedge that is this share of the building's height at its wall; m³ an hour for one crew",
  range: 'Crews start at once and work round the clock',
  standing: 'assumed',
  note: 'The paper gives no figures.',
  coefficients: clearing,
  check: aboveZero,
};
