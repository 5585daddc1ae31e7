import { readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import type { Feature, FeatureCollection, Polygon } from 'geojson';
import { writeDemoTown } from '../networks/demo-town.js';

/** Damage, reach and evacuation: no plans, hydraulics, restoration or traffic, and one trial of clearance. */
const STUDY = `version: 1
synthetic: true
earthquake: { source: { lon: 140.84, lat: 34.11, depth_km: 30, mw: 7.3, type: intraslab } }
ground: { vs30: ground.geojson }
liquefaction: { susceptibility: ground.geojson }
buildings: buildings.geojson
zones: zones.geojson
streets: { network: streets.geojson, shelters: shelters.csv }
highways: { network: highways.geojson, bridges: bridges.csv, bases: bases.csv, sites: sites.csv, states: 1 }
water:
  network: { file: mains.inp, join: pipe-register.csv }
  facilities: waterworks.csv
  hydraulics: false
  restoration: false
`;

function halves(zone: Feature<Polygon>): Feature<Polygon>[] {
  const [ring] = zone.geometry.coordinates;
  const middle = ring.length >> 1;
  return [
    [...ring.slice(0, middle + 1), ring[0]],
    [...ring.slice(middle), ring[middle]],
  ].map((outline, i) => ({
    ...zone,
    properties: { ...zone.properties, id: `${zone.properties?.id as string}-${i}` },
    geometry: { type: 'Polygon', coordinates: [outline] },
  }));
}

/** The demo town grown to a size, with its main roads as a layer of their own, and districts halved until there are enough. */
export async function writeLargeTown(folder: string, sizeKm: number, zoneCount: number): Promise<void> {
  await writeDemoTown(folder, { sizeKm });
  const rewrite = async (from: string, to: string, change: (features: Feature[]) => Feature[]): Promise<void> => {
    const layer = JSON.parse(await readFile(join(folder, from), 'utf8')) as FeatureCollection;
    await writeFile(join(folder, to), JSON.stringify({ ...layer, features: change(layer.features) }));
  };
  await rewrite('streets.geojson', 'highways.geojson', (all) =>
    all.filter(
      ({ properties }) =>
        ['primary', 'secondary', 'tertiary'].includes(properties?.class as string) || properties?.bridge,
    ),
  );
  await rewrite('zones.geojson', 'zones.geojson', (all) =>
    all.flatMap((zone, i) => (i < zoneCount - all.length ? halves(zone as Feature<Polygon>) : zone)),
  );
  await writeFile(join(folder, 'study.yaml'), STUDY);
}
