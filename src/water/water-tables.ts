import {
  booleanColumn,
  type Column,
  linkColumns,
  numberColumn,
  probabilityColumn,
  type Table,
  textColumn,
} from '../formats/table.js';
import { interleaved, pointsOf } from '../geo/bounds.js';
import { pointShapes } from '../geo/shapes.js';
import { pickNumbers } from '../math/columns.js';
import { quantiles, sumsByGroup } from '../math/statistics.js';
import { DAMAGE_STATES } from '../models/lifelines/damage-states.js';
import { shapesInDegrees } from '../network/network.js';
import { type Site, siteShapes } from '../planning/sites.js';
import type { Connectivity } from './connectivity.js';
import type { Service } from './hydraulics/service.js';
import type { Served } from './water-summary.js';
import type { WaterSystem } from './water-system.js';

/** By link, over all ways that the shaking may turn out. */
export type PipeResults = Record<'pgvCms' | 'repairs' | 'pDamaged' | 'pBreak' | 'cost', Float64Array> & {
  pLiquefaction?: Float64Array;
};

export function pipeTable({ mains, segments }: WaterSystem, results: PipeResults): Table {
  const { network, traits, lengthM, kind } = mains;
  const ofPipes = (value: (link: number) => number): Float64Array =>
    lengthM.map((_, link) => (kind[link] === 'pipe' ? value(link) : NaN));
  const { valves } = segments;
  return {
    name: 'pipes',
    rowCount: network.linkCount,
    shapes: shapesInDegrees(network).links,
    columns: [
      ...linkColumns(network),
      textColumn('kind', kind),
      textColumn('name', mains.name),
      numberColumn('length_m', lengthM, 2),
      textColumn(
        'material',
        traits.map(({ material }, link) => (kind[link] === 'pipe' ? material : null)),
      ),
      numberColumn(
        'diameter_mm',
        traits.map(({ diameterMm }) => diameterMm),
        1,
      ),
      numberColumn(
        'year',
        ofPipes((link) => traits[link].year),
        0,
      ),
      booleanColumn('closed', mains.isShut),
      numberColumn('island', mains.island, 0),
      numberColumn('pgv_cms', results.pgvCms),
      ...(results.pLiquefaction ? [probabilityColumn('p_liquefaction', results.pLiquefaction)] : []),
      numberColumn(
        'repairs_per_km',
        lengthM.map((metres, link) => (1000 * results.repairs[link]) / metres || 0),
      ),
      probabilityColumn('p_damaged', results.pDamaged),
      probabilityColumn('p_break', results.pBreak),
      numberColumn('repair_cost', results.cost),
      ...(valves
        ? [
            numberColumn(
              'segment',
              segments.ofLink.map((segment) => segment + 1),
              0,
            ),
            numberColumn(
              'valves_to_shut',
              Array.from(segments.ofLink, (segment) => valves[segment].length),
              0,
            ),
          ]
        : []),
    ],
  };
}

function supplyColumns(nodes: ArrayLike<number>, reach: Connectivity, service?: Service): Column[] {
  const all = { p_reach: reach.p, p_reach_se: reach.se, served: service?.p, served_se: service?.se };
  return [
    ...Object.entries(all).map(([name, values]) => probabilityColumn(name, pickNumbers(values ?? [], nodes))),
    numberColumn('pressure_m', pickNumbers(service?.pressureM ?? [], nodes), 2),
  ];
}

export function nodeTable(
  { mains, consumers, isFed, isSource, segments, hydraulics }: WaterSystem,
  reach: Connectivity,
  service?: Service,
): Table {
  const { network } = mains;
  const shapes = shapesInDegrees(network).nodes;
  const { lon, lat } = pointsOf(shapes.xy);
  return {
    name: 'water_nodes',
    rowCount: network.nodeCount,
    shapes,
    columns: [
      textColumn('id', network.nodeIds),
      numberColumn('lon', lon, 7),
      numberColumn('lat', lat, 7),
      textColumn(
        'kind',
        mains.nodeKind.map((kind, node) => (isSource[node] && kind === 'junction' ? 'source' : kind)),
      ),
      numberColumn(
        'people',
        consumers.weight.map((own) => (consumers.arePeople ? own : NaN)),
        4,
      ),
      booleanColumn('fed_before', isFed),
      ...(hydraulics
        ? [
            numberColumn('demand_lps', hydraulics.deliveredLps),
            numberColumn('pressure_before_m', hydraulics.pressureM, 2),
          ]
        : []),
      ...supplyColumns([...isFed.keys()], reach, service),
      ...(segments.valves
        ? [
            numberColumn(
              'segment',
              segments.ofNode.map((segment) => segment + 1),
              0,
            ),
          ]
        : []),
    ],
  };
}

export function siteTable(
  name: string,
  sites: readonly Site[],
  { mains: { network } }: WaterSystem,
  reach: Connectivity,
  service?: Service,
): Table {
  const nodes = sites.map(({ node }) => node);
  return {
    name,
    rowCount: sites.length,
    shapes: siteShapes(sites, network),
    columns: [
      textColumn(
        'id',
        sites.map(({ id }) => id),
      ),
      textColumn(
        'name',
        sites.map((site) => site.name),
      ),
      textColumn(
        'node',
        nodes.map((node) => network.nodeIds[node] ?? null),
      ),
      ...supplyColumns(nodes, reach, service),
    ],
  };
}

export function facilityTable(
  { facilities }: WaterSystem,
  results: { pgaGal: Float64Array; inState: number[][]; loss: number[] },
): Table {
  return {
    name: 'water_facilities',
    rowCount: facilities.all.length,
    shapes: pointShapes(interleaved(facilities)),
    columns: [
      textColumn(
        'id',
        facilities.all.map(({ id }) => id),
      ),
      textColumn(
        'class',
        facilities.all.map((facility) => facility.class),
      ),
      numberColumn('pga_gal', results.pgaGal),
      ...DAMAGE_STATES.map((state, k) =>
        probabilityColumn(
          `p_${state}`,
          results.inState.map((p) => p[k]),
        ),
      ),
      numberColumn('loss', results.loss),
    ],
  };
}

export function segmentTable(
  { segments: { count, ofLink, ofNode, valves = [] }, mains, consumers }: WaterSystem,
  breaks: Float64Array,
): Table {
  return {
    name: 'valve_segments',
    rowCount: count,
    columns: [
      numberColumn(
        'segment',
        valves.map((_, segment) => segment + 1),
        0,
      ),
      numberColumn('length_m', sumsByGroup(mains.lengthM, ofLink, count), 2),
      numberColumn(
        'people',
        sumsByGroup(consumers.weight, ofNode, count).map((own) => (consumers.arePeople ? own : NaN)),
        4,
      ),
      numberColumn('breaks', sumsByGroup(breaks, ofLink, count)),
      textColumn(
        'valves_to_shut',
        valves.map((ids) => ids.join(' ')),
      ),
    ],
  };
}

/** For each chance, the share without water that is exceeded so often. */
export function distributionTable(
  reach: Connectivity,
  service: Service | undefined,
  { total, arePeople }: Served,
): Table {
  const chances = Array.from({ length: 99 }, (_, i) => (99 - i) / 100);
  const columns = Object.entries({ cut_off: reach.byTrial, without: service?.unserved }).flatMap(([name, byTrial]) => {
    const lost = byTrial
      ? quantiles(
          byTrial,
          chances.map((p) => 1 - p),
        )
      : chances.map(() => NaN);
    return [
      numberColumn(
        `people_${name}`,
        lost.map((own) => (arePeople ? own : NaN)),
        1,
      ),
      probabilityColumn(
        `share_${name}`,
        lost.map((own) => own / total),
      ),
    ];
  });
  return {
    name: 'water_distribution',
    rowCount: chances.length,
    columns: [probabilityColumn('p_exceeded', chances), ...columns],
  };
}
