import { existsSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { roughDistanceKm } from '../../geo/plane.js';
import { PART, ShapesBuilder, shapeXy } from '../../geo/shapes.js';
import { compareIds, groupBy } from '../../math/columns.js';
import { quantiles } from '../../math/statistics.js';
import { type Findings, noFindings, noteRepair } from '../../problems/findings.js';
import { inputError } from '../../problems/input-error.js';
import { counted, quote } from '../../problems/wording.js';
import { extensionOf } from '../files/input-file.js';
import type { Layer, LayerSource } from '../layer.js';
import { readLayer } from '../read-layer.js';
import { surveyFile } from '../survey.js';
import { conversion, type Unit, unitNamed } from '../values/units.js';
import { HIGHWAY_ATTRIBUTES, type HighwayLayer, ROAD_NODE_ATTRIBUTES } from './highway-schema.js';

const TEXT = { type: 'text' } as const;
const TABLE = { theme: 'streets', geometry: [], attributes: HIGHWAY_ATTRIBUTES } as const;

/**
 * Reads a layer of lines, or a table of links with a layer of `nodes`, as TNTP and GMNS have. Those two find their own
 * nodes. Unless it `needsShapes`, a table may have none, and then has no shapes.
 */
export async function readHighways(
  stated: LayerSource,
  nodes: LayerSource | undefined,
  findings: Findings,
  needsShapes = true,
): Promise<HighwayLayer> {
  const has = (file: string): boolean => existsSync(resolve(stated.folder, file));
  const source = has(join(stated.file, 'link.csv')) ? { ...stated, file: join(stated.file, 'link.csv') } : stated;
  const beside = (file: string): LayerSource | undefined =>
    has(file) ? { file, folder: source.folder, key: source.key && 'highways.nodes', crs: source.crs } : undefined;
  const isTntp = extensionOf(source.file) === '.tntp';
  const ownNodes = basename(source.file) === 'link.csv' ? beside(join(dirname(source.file), 'node.csv')) : undefined;
  if (ownNodes) return readGmns(source, nodes ?? ownNodes, beside(join(dirname(source.file), 'config.csv')), findings);
  const isTable =
    isTntp ||
    nodes !== undefined ||
    (!needsShapes &&
      /\.(csv|tsv|txt|xlsx)$/i.test(source.file) &&
      !(await surveyFile(source, 'streets', (name) => /^(from|to)/i.test(name))).geometry);
  if (!isTable) return readLayer(source, { ...TABLE, geometry: ['line'] }, findings);
  const links = await readLayer(source, TABLE, findings);
  if (!needsShapes && !nodes) return links;
  const placed =
    nodes ?? (/_net\.tntp$/i.test(source.file) ? beside(source.file.replace(/_net(\.tntp)$/i, '_node$1')) : undefined);
  if (!placed)
    throw inputError(
      source.file,
      'It does not say where its nodes are.',
      'Add highways.nodes, a layer of points with their ids.',
    );
  return drawn(links, await readNodes(placed, findings));
}

function readNodes(source: LayerSource, findings: Findings): Promise<Layer<typeof ROAD_NODE_ATTRIBUTES>> {
  return readLayer(source, { theme: 'any', geometry: ['point'], attributes: ROAD_NODE_ATTRIBUTES }, findings);
}

/** The links as straight lines between their nodes. */
function drawn(links: HighwayLayer, nodes: Layer<typeof ROAD_NODE_ATTRIBUTES>): HighwayLayer {
  const rows = new Map(nodes.values.id.map((id, row) => [id, row]));
  const shapes = new ShapesBuilder();
  for (let link = 0; link < links.count; link++) {
    const xy = [links.values.from[link], links.values.to[link]].flatMap((id) => {
      const row = rows.get(id);
      if (row === undefined)
        throw inputError(
          links.placeOf(link),
          `${nodes.source.file} has no node ${quote(id ?? '')}.`,
          'Correct the id, or add the node.',
        );
      return [...shapeXy(nodes.shapes, row).subarray(0, 2)];
    });
    // A zone is often drawn at its node. A centimetre keeps the link between them a line.
    if (xy[0] === xy[2] && xy[1] === xy[3]) xy[3] += 1e-7;
    shapes.part(PART.line, xy);
    shapes.endShape();
  }
  return { ...links, shapes: shapes.finish() };
}

/** In GMNS a link is directed unless it says otherwise, its capacity is for one lane, and units are in a file of their own. */
async function readGmns(
  source: LayerSource,
  nodeSource: LayerSource,
  configSource: LayerSource | undefined,
  findings: Findings,
): Promise<HighwayLayer> {
  const config =
    configSource &&
    (
      await readLayer(
        configSource,
        { theme: 'any', geometry: [], attributes: { long_length: TEXT, speed: TEXT, crs: TEXT } },
        noFindings(),
      )
    ).values;
  const crs = nodeSource.crs ?? config?.crs[0]?.replace(/^\d+$/, 'EPSG:$&');
  const fields = { speed_kmh: { unit: config?.speed[0] ?? 'km/h' }, ...source.fields };
  const nodes = await readNodes(
    { ...nodeSource, crs, fields: { x: 'x_coord', y: 'y_coord', ...nodeSource.fields } },
    findings,
  );
  const table = await readLayer(
    { ...source, fields },
    { ...TABLE, attributes: { ...HIGHWAY_ATTRIBUTES, geometry: TEXT } },
    findings,
  );
  const straight = drawn(table, nodes);
  const links = table.values.geometry.includes(null)
    ? straight
    : await readLayer({ ...source, fields, crs }, { ...TABLE, geometry: ['line'] }, noFindings());
  const { values } = links;
  const unit = source.fields?.length_m
    ? 'm'
    : lengthUnit(straight, unitNamed(config?.long_length[0] ?? '') ?? 'm', findings);
  const { id, zone_id, node_type } = nodes.values;
  const centroids = new Set(id.filter((_, row) => /centroid/i.test(node_type[row] ?? '')));
  const standsFor = (row: number): number => (centroids.has(id[row]) ? 0 : id[row] === zone_id[row] ? 1 : 2);
  const zones = [...groupBy(id.keys(), (row) => zone_id[row] ?? '')].map(
    ([zone, rows]) =>
      [
        zone,
        id[rows.sort((a, b) => standsFor(a) - standsFor(b) || compareIds(id[a] ?? '', id[b] ?? ''))[0]] ?? '',
      ] as const,
  );
  return {
    ...links,
    zoneNodes: new Map(zones),
    values: {
      ...values,
      oneway: values.directed.map((directed) => (directed === 'no' ? 'no' : 'yes')),
      length_m: values.length_m.map((length) => length * conversion(unit, 'm')),
      capacity: values.capacity.map((perLane, row) => perLane * (values.lanes[row] || 1)),
      centroid_end: values.from.map((from, row) =>
        centroids.has(from)
          ? centroids.has(values.to[row])
            ? 'fromto'
            : 'from'
          : centroids.has(values.to[row])
            ? 'to'
            : null,
      ),
    },
  };
}

/** The stated unit, unless the distances between nodes show that it is another. */
function lengthUnit({ values, shapes, source, count }: HighwayLayer, stated: Unit, findings: Findings): Unit {
  const ratios = values.length_m.map((length, row) => {
    const [lon, lat, toLon, toLat] = shapeXy(shapes, row);
    return (1000 * roughDistanceKm({ lon, lat }, { lon: toLon, lat: toLat })) / length;
  });
  const [metres] = quantiles(ratios.filter(Number.isFinite), [0.5]);
  const found =
    ([stated, 'm', 'ft', 'km', 'mi'] as const).find(
      (unit) => Math.abs(Math.log(metres / conversion(unit, 'm'))) < 0.23,
    ) ?? stated;
  if (found === stated) return stated;
  noteRepair(findings, {
    layer: source.key ?? source.file,
    action: `Lengths said to be in ${stated}, read in ${found} as the nodes show`,
    count,
  });
  findings.warnings.push({
    place: source.file,
    cause: `The lengths of its ${counted(count, 'link')} are said to be in ${stated}, but fit its nodes only in ${found}, and are read so.`,
    cure: 'Correct long_length in config.csv.',
  });
  return found;
}
