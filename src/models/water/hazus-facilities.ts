import { checkStates, recovery, stateCurves } from '../lifelines/damage-states.js';
import type { Model } from '../model.js';

const classes = {
  'plant-small': stateCurves(0.25, 0.5, 0.38, 0.5, 0.53, 0.6, 0.83, 0.6),
  'plant-small-unanchored': stateCurves(0.16, 0.4, 0.27, 0.4, 0.53, 0.6, 0.83, 0.6),
  'plant-medium': stateCurves(0.37, 0.4, 0.52, 0.4, 0.73, 0.5, 1.28, 0.5),
  'plant-medium-unanchored': stateCurves(0.2, 0.4, 0.35, 0.4, 0.75, 0.5, 1.28, 0.5),
  'plant-large': stateCurves(0.44, 0.4, 0.58, 0.4, 0.87, 0.45, 1.57, 0.45),
  'plant-large-unanchored': stateCurves(0.22, 0.4, 0.35, 0.4, 0.87, 0.45, 1.57, 0.45),
  'pump-small': stateCurves(0.15, 0.7, 0.36, 0.65, 0.66, 0.65, 1.5, 0.8),
  'pump-small-unanchored': stateCurves(0.13, 0.6, 0.28, 0.5, 0.66, 0.65, 1.5, 0.8),
  'pump-large': stateCurves(0.15, 0.75, 0.36, 0.65, 0.77, 0.65, 1.5, 0.8),
  'pump-large-unanchored': stateCurves(0.13, 0.6, 0.28, 0.5, 0.77, 0.65, 1.5, 0.8),
  well: stateCurves(0.15, 0.75, 0.36, 0.65, 0.72, 0.65, 1.5, 0.8),
  'tank-concrete': stateCurves(0.25, 0.55, 0.52, 0.7, 0.95, 0.6, 1.64, 0.7),
  'tank-concrete-unanchored': stateCurves(0.18, 0.6, 0.42, 0.7, 0.7, 0.55, 1.04, 0.6),
  'tank-steel': stateCurves(0.3, 0.6, 0.7, 0.6, 1.25, 0.65, 1.6, 0.6),
  'tank-steel-unanchored': stateCurves(0.15, 0.7, 0.35, 0.75, 0.68, 0.75, 0.95, 0.7),
  'tank-elevated': stateCurves(0.18, 0.5, 0.55, 0.5, 1.15, 0.6, 1.5, 0.6),
  'tank-wood': stateCurves(0.15, 0.6, 0.4, 0.6, 0.7, 0.7, 0.9, 0.7),
};
export type FacilityClass = keyof typeof classes;
export const FACILITY_CLASSES = Object.keys(classes) as FacilityClass[];

export const hazusWaterFacilities: Model<typeof classes> = {
  name: 'hazus-water-facilities',
  gives: 'Damage to treatment plants, pumping stations, wells and tanks',
  citation: 'FEMA, Hazus Earthquake Model Technical Manual 4.2, section 8',
  units: 'Median PGA in g, and beta, of slight, moderate, extensive and complete damage',
  range: 'Shaking only. A class is anchored unless its name says otherwise',
  standing: 'sourced',
  note: 'Read in one transcription of the manual. That a facility stops from extensive damage on is assumed.',
  coefficients: classes,
  check: checkStates,
};

const kinds = {
  plant: recovery([0.9, 1.9, 32, 95], [0.3, 1.2, 31, 65], [0.08, 0.4, 0.77, 1]),
  pump: recovery([0.9, 3.1, 13.5, 35], [0.3, 2.7, 10, 18], [0.05, 0.38, 0.8, 1]),
  well: recovery([0.8, 1.5, 10.5, 26], [0.2, 1.2, 7.5, 14], [0.05, 0.38, 0.8, 1]),
  tank: recovery([1.2, 3.1, 93, 155], [0.4, 2.7, 85, 120], [0.2, 0.4, 0.8, 1]),
};
export type FacilityKind = keyof typeof kinds;

export const hazusWaterRecovery: Model<typeof kinds> = {
  name: 'hazus-water-recovery',
  gives: 'Time and cost to restore those facilities',
  citation: 'FEMA, Hazus Earthquake Model Technical Manual',
  units: 'Days, and shares of the value, for each state',
  range: 'The United States',
  standing: 'unverified',
  note: "From memory. The times for tanks reproduce IN-CORE's saved results.",
  coefficients: kinds,
  check: checkStates,
};

export function kindOfFacility(name: FacilityClass): FacilityKind {
  return name.split('-')[0] as FacilityKind;
}
