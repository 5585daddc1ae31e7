export { InputError, type Problem } from './problems/input-error.js';
export type { RouteAnswer, RouteQuestion } from './study/routes.js';
export { findRoutes, runStudy, type StudyOptions, type StudyResults } from './study/library.js';
export { type NodeReach, reach, type ReachOptions } from './study/reach.js';
export type { StudySettings } from './study/schema/study.js';
export type { Estimate, Summary } from './study/summary.js';
