import { numberColumn, probabilityColumn, type Table, textColumn } from '../formats/table.js';
import type { Sites } from '../hazard/shaking.js';
import { pick } from '../math/columns.js';
import { likeliestStructure } from '../models/buildings/structure.js';
import type { Buildings } from './buildings.js';
import type { DamageState } from './damage.js';

export function buildingTable(buildings: Buildings, sites: Sites, mean: DamageState): Table {
  const structures = buildings.kinds.map((kind) => likeliestStructure(kind.structures));
  return {
    name: 'buildings',
    rowCount: buildings.count,
    shapes: buildings.shapes,
    columns: [
      textColumn('id', buildings.ids),
      textColumn('structure', pick(structures, buildings.kind)),
      textColumn('structure_source', buildings.structureSource),
      numberColumn('year', buildings.year, 0),
      numberColumn('storeys', buildings.storeys, 1),
      numberColumn('height_m', buildings.heightM, 2),
      numberColumn('footprint_m2', buildings.areaM2, 1),
      numberColumn('pgv_cms', sites.pgvCms),
      probabilityColumn('p_collapse', mean.collapse),
      probabilityColumn('p_half_collapse', mean.halfCollapse),
    ],
  };
}
