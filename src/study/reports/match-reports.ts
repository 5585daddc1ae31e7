import type { FieldReport } from '../../formats/reports/field-report.js';
import { norm, stationsAlong } from '../../geo/lines.js';
import { roughDistanceKm, toDegrees, toMetres } from '../../geo/plane.js';
import { groupBy } from '../../math/columns.js';
import { type Locator, locatorOf } from '../../network/locate.js';
import { linksAlong, linksAtPoint, linksUnder } from '../../network/match-shapes.js';
import { linkLine, type Network } from '../../network/network.js';
import { quote } from '../../problems/wording.js';

export const REPORTED_NETWORKS = ['streets', 'highways', 'water'] as const;
export type NetworkName = (typeof REPORTED_NETWORKS)[number];

/** What reports can be about. Plain data. */
export interface Targets {
  networks: Partial<Record<NetworkName, Network>>;
  structures: { id: string; name: string | null; carries: number[]; over: number[] }[];
  /** For the highways, by link: the first link of its road, which stands for both directions. */
  road?: Uint32Array;
}

export interface Match extends Record<NetworkName, number[]> {
  structure?: number;
  /** Longitude and latitude; NaN if it has no place. */
  at: number[];
  /** Why it matches nothing. */
  fault?: string;
}

/** The same road in two networks is drawn no further apart than this. */
const SAME_ROAD_M = 8;
/** The plane folds the far side of the earth on to the near one. */
const FARTHEST_KM = 2000;

/** Gives a function that finds what a report is about. A road is matched in both the streets and the highways. */
export function reportMatcher({ networks, structures, road }: Targets): (report: FieldReport) => Match {
  const all = REPORTED_NETWORKS.flatMap((name) => {
    const network = networks[name];
    let rows: Map<string, number[]> | undefined;
    if (!network) return [];
    const locator = locatorOf(network);
    const named = (id: string): number[] => {
      const link = locator.linkNamed(id);
      // A line that became several links numbers them after a colon.
      return link === undefined
        ? ((rows ??= groupBy(network.linkIds.keys(), (own) => network.linkIds[own].replace(/:\d+$/, ''))).get(id) ?? [])
        : [link];
    };
    return [{ name, network, locator, named }];
  });
  type One = (typeof all)[number];
  const roads = all.filter(({ name }) => name !== 'water');
  const middle = ({ network }: One, link: number): number[] =>
    stationsAlong(linkLine(network, link), Infinity).flatMap(({ x, y }) => [x, y]);
  const withTwins = (own: One, links: number[]): Partial<Match> => ({
    at: links.length > 0 ? [...toDegrees(own.network.plane, middle(own, links[0]))] : [NaN, NaN],
    ...Object.fromEntries(
      (own.name === 'water' ? [] : roads).map((other) => [
        other.name,
        other === own ? [] : links.flatMap((link) => sameRoad(own.network, link, other)),
      ]),
    ),
    [own.name]: links,
  });

  function find({ link, bridge, pipe, geometry, network }: FieldReport): Partial<Match> {
    if (geometry) {
      const first = geometry.coordinates.flat(3).slice(0, 2);
      const wanted = network ? all.filter(({ name }) => name === network) : roads.length > 0 ? roads : all;
      const near = wanted.filter(
        (own) => roughDistanceKm(own.network.plane, { lon: first[0], lat: first[1] }) < FARTHEST_KM,
      );
      return {
        at: first,
        fault: 'No link lies there.',
        ...Object.fromEntries(near.map((own) => [own.name, linksOf(geometry, own)])),
      };
    }
    if (bridge !== undefined) {
      const structure = [bridge, bridge.normalize('NFKC')]
        .flatMap((key) => (['id', 'name'] as const).map((part) => structures.findIndex((one) => one[part] === key)))
        .find((i) => i >= 0);
      const highways = all.find(({ name }) => name === 'highways');
      if (structure === undefined || !highways) return { fault: `There is no bridge or tunnel ${quote(bridge)}.` };
      const { carries, over } = structures[structure];
      return { ...withTwins(highways, carries.length > 0 ? carries : over), structure };
    }
    const id = link ?? pipe ?? '';
    const wanted = network ?? (pipe === undefined ? undefined : 'water');
    const having = (wanted ? all.filter(({ name }) => name === wanted) : roads.length > 0 ? roads : all).filter(
      ({ named }) => named(id).length > 0,
    );
    if (having.length === 0) return { fault: `There is no ${pipe === undefined ? 'link' : 'pipe'} ${quote(id)}.` };
    const [here, there = here] = having.map((own) => middle(own, own.named(id)[0]));
    if (
      norm(here[0] - there[0], here[1] - there[1]) > 50 &&
      !withTwins(having[0], having[0].named(id)).highways?.includes(having[1].named(id)[0])
    )
      return {
        fault: `The streets and the highways each have a link ${quote(id)}, in different places, and it does not name a network.`,
      };
    return {
      ...withTwins(having[0], having[0].named(id)),
      ...Object.fromEntries(having.map((own) => [own.name, own.named(id)])),
    };
  }

  const known = new WeakMap<FieldReport, Match>();
  return (report) => {
    if (!known.has(report)) {
      const found = find(report);
      const [streets, highways, water] = REPORTED_NETWORKS.map((name) =>
        [...new Set(found[name]?.map((link) => (name === 'highways' && road ? road[link] : link)))].sort(
          (a, b) => a - b,
        ),
      );
      const isMatched = streets.length + highways.length + water.length > 0 || found.structure !== undefined;
      known.set(report, {
        at: [NaN, NaN],
        ...found,
        streets,
        highways,
        water,
        fault: isMatched ? undefined : found.fault,
      });
    }
    return known.get(report) as Match;
  };
}

/** A viaduct is not the street that runs under it. */
function sameRoad(network: Network, link: number, other: { network: Network; locator: Locator }): number[] {
  const isLevel = (own: number): boolean => other.network.level[own] === network.level[link];
  const twin = other.locator.linkNamed(network.linkIds[link]);
  if (twin !== undefined && linkLine(other.network, twin).join() === linkLine(network, link).join()) return [twin];
  const along = linksAlong(other.network, other.locator, linkLine(network, link), SAME_ROAD_M);
  return along.some(isLevel) ? along.filter(isLevel) : along;
}

function linksOf(
  geometry: NonNullable<FieldReport['geometry']>,
  { network, locator }: { network: Network; locator: Locator },
): number[] {
  const metres = (positions: readonly number[][]): Float64Array =>
    toMetres(
      network.plane,
      positions.flatMap(([lon, lat]) => [lon, lat]),
    );
  if (geometry.type === 'Point' || geometry.type === 'MultiPoint')
    return (geometry.type === 'Point' ? [geometry.coordinates] : geometry.coordinates).flatMap((at) =>
      linksAtPoint(locator, metres([at])),
    );
  if (geometry.type === 'LineString' || geometry.type === 'MultiLineString')
    return (geometry.type === 'LineString' ? [geometry.coordinates] : geometry.coordinates).flatMap((line) =>
      linksAlong(network, locator, metres(line)),
    );
  // What lies on the ground does not close a tunnel under it.
  return (geometry.type === 'Polygon' ? [geometry.coordinates] : geometry.coordinates)
    .flatMap((rings) => linksUnder(network, locator, rings.map(metres)))
    .filter((link) => network.level[link] >= 0);
}
