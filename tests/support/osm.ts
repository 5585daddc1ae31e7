import { lonLat } from './places.js';

/** A synthetic OSM file. Nodes are in metres by id, and ways and relations are numbered from 1. */
export function osmXml(nodes, ways, relations = []) {
  const tags = (all) =>
    Object.entries(all)
      .map(([k, v]) => `<tag k="${k}" v="${v}"/>`)
      .join('');
  return [
    '<?xml version="1.0" encoding="UTF-8"?>',
    '<osm version="0.6">',
    ...Object.entries(nodes).map(
      ([id, at]) => `<node id="${id}" lon="${lonLat(at)[0].toFixed(7)}" lat="${lonLat(at)[1].toFixed(7)}"/>`,
    ),
    ...ways.map(
      ([refs, all], i) => `<way id="${i + 1}">${refs.map((ref) => `<nd ref="${ref}"/>`).join('')}${tags(all)}</way>`,
    ),
    ...relations.map(
      ([refs, all], i) =>
        `<relation id="${i + 1}">${refs.map((ref) => `<member type="way" ref="${ref}" role=""/>`).join('')}${tags(all)}</relation>`,
    ),
    '</osm>',
  ].join('\n');
}
