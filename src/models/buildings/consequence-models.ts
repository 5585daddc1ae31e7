import type { Model } from '../model.js';
import { aboveZero, notNegative, within } from '../requirements.js';

const perBuilding = {
  deaths: { wood: 0.0676, other: 0.0084 },
  injured: 0.177,
  seriously_injured: 0.1,
  people_per_house: 2.5,
};

export const cdmcCasualties: Model<typeof perBuilding> = {
  name: 'cdmc-casualties',
  gives: 'Deaths and injuries from buildings that shaking destroys',
  citation: 'Central Disaster Management Council 2012; Tokyo Metropolitan Government 2022, p. 357',
  units: 'People for each collapsed building, at the occupancy of a wooden house at night',
  range: 'Japanese buildings; not fire, falling objects or later deaths',
  standing: 'unverified',
  note:
    "Deaths were read in Tokyo's report; injuries are from memory. Tokyo's own rate of injury is not used, as it falls " +
    'when damage rises. A half collapse injures half as many. people_per_house is assumed, for towns with few wooden homes.',
  coefficients: perBuilding,
  check: ({ deaths, people_per_house, ...rest }) => [
    ...notNegative({ ...deaths, ...rest }),
    ...aboveZero({ people_per_house }),
  ],
};

const shares = (
  deaths: number,
  seriously_injured: number,
  injured: number,
): Record<'deaths' | 'seriously_injured' | 'injured', number> => ({ deaths, seriously_injured, injured });
const perOccupant = {
  extensive: shares(0.00001, 0.00101, 0.01101),
  standing: shares(0.0001, 0.0101, 0.0601),
  fallen_wood: shares(0.05, 0.23, 0.63),
  fallen_other: shares(0.1, 0.25, 0.65),
};

export const hazusCasualties: Model<typeof perOccupant> = {
  name: 'hazus-casualties',
  gives: 'Deaths and injuries indoors, where Hazus gives the damage',
  citation: 'FEMA, Hazus Earthquake Model Technical Manual',
  units: 'Share of occupants',
  range: 'Extensive and complete damage only, so the few injuries in lighter damage are left out',
  standing: 'sourced',
  note: "Read in OpenDRR's and SimCenter's tables. Injured is severity 1 to 3, and serious is 2 and 3. The rows of W1 and C1L stand for all classes.",
  coefficients: perOccupant,
  check: (states) => Object.values(states).flatMap((one) => within(0, 1, one)),
};

export const TIMES_OF_DAY = ['night', 'day', 'evening'] as const;

/** For 5:00, 12:00 and 18:00: how far the population has shifted to that of the day, who is indoors, and who is at home. */
const presence = {
  night: { daytime_share: 0, indoor_share: 1, at_home_share: 1 },
  day: { daytime_share: 1, indoor_share: 0.95, at_home_share: 0.35 },
  evening: { daytime_share: 0.5, indoor_share: 0.85, at_home_share: 0.6 },
};

export const occupancy: Model<typeof presence> = {
  name: 'occupancy',
  gives: 'Who is indoors at 5:00, at noon and at 18:00',
  citation: "Narita City's disaster assessment, table 3.8.2",
  units: 'Shares of the people of a zone',
  range: 'A weekday in a Japanese town',
  standing: 'assumed',
  note: 'Night and noon were read in a copy of that report. The evening, and spreading those not at home by floor area, are assumed.',
  coefficients: presence,
  check: (times) => Object.values(times).flatMap((one) => within(0, 1, one)),
};

const weights = { t_per_m2: { wood: 0.6, other: 1.2 }, m3_per_t: { wood: 1.9, other: 0.64 } };

export const debrisWeight: Model<typeof weights> = {
  name: 'debris-weight',
  gives: 'Weight and volume of the debris of damaged buildings',
  citation: 'Tokyo Metropolitan Government 2022, p. 403; Ministry of the Environment 2018',
  units: 't for each m² of floor, and m³ for each t',
  range: 'All that must be carried away in the end. A half collapse gives half',
  standing: 'sourced',
  note: 'The formula and the weights were read at second hand. The volumes are unverified.',
  coefficients: weights,
  check: ({ t_per_m2, m3_per_t }) => [...aboveZero(t_per_m2), ...aboveZero(m3_per_t)],
};

const prior = { town_sigma: 0.4, zone_sigma: 0.15 };

export const fragilityPrior: Model<typeof prior> = {
  name: 'fragility-prior',
  gives: 'How far the real damage may be from the curves, before any is observed',
  citation: 'After Fujiwara et al. 2019, J. Disaster Research 14(2), section 2.7',
  units: 'Standard deviation of a shift in the logarithm of the shaking',
  range: 'One shift for the town, and a smaller one of its own for each zone',
  standing: 'assumed',
  note: 'The paper describes the update and gives no prior.',
  coefficients: prior,
  check: (values) => within(0.03, 1, values),
};

const footprints = { wood: 60, light_steel: 70, steel: 120, rc: 200, masonry: 100 };

export const usualFootprints: Model<typeof footprints> = {
  name: 'usual-footprints',
  gives: 'Footprint of buildings that are known only as counts',
  citation: 'None',
  units: 'm²',
  range: 'Japanese towns',
  standing: 'assumed',
  note: 'Round figures. Along a street they stand evenly, at the spacing that their number gives over the zone.',
  coefficients: footprints,
  check: aboveZero,
};
