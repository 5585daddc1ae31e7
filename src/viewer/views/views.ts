import { buildingsView } from './buildings.js';
import { repairsView } from './repairs.js';
import { blockageView, evacuationView } from './streets.js';
import type { View } from './view.js';

/** In the order of the tabs. The page opens on the first that the results offer. */
export const VIEWS: readonly View[] = [evacuationView, blockageView, buildingsView, repairsView];
