// Which parts of the waterworks depend on which parts of the other networks, whatever the earthquake.
import { pointsOf } from '../../geo/bounds.js';
import type { Highways } from '../../highways/highways.js';
import { kindOfFacility } from '../../models/water/hazus-facilities.js';
import { locatorOf } from '../../network/locate.js';
import { linksAlong } from '../../network/match-shapes.js';
import { linkLine } from '../../network/network.js';
import { atMiddles } from '../../network/sample-points.js';
import { nearestPieces, pieceNamed, type PowerSystem } from '../../power/power-system.js';
import { type Findings, noteDefault, noteRepair } from '../../problems/findings.js';
import { inputError } from '../../problems/input-error.js';
import { quote } from '../../problems/wording.js';
import type { WaterSystem } from '../../water/water-system.js';

export const DEPENDENCES = ['power', 'bridges', 'roads'] as const;
export type Dependence = (typeof DEPENDENCES)[number];

/** Each is absent where it is switched off, or nothing has it. */
export interface Ties {
  /** Assets of the waterworks, each with its substation or its bridge. */
  power?: { asset: number; on: number }[];
  bridges?: { asset: number; on: number }[];
  /** By pipe. */
  roads?: Int32Array;
}

const ON_BRIDGE_M = 8;
const UNDER_ROAD_M = 60;

function powerTies({ facilities, mains }: WaterSystem, power: PowerSystem, findings: Findings): Ties['power'] {
  const powered = [...facilities.all.keys()].filter((i) => kindOfFacility(facilities.all[i].class) !== 'tank');
  const nearest = nearestPieces(
    power.all,
    power.feeders,
    pointsOf(powered.flatMap((i) => [facilities.lon[i], facilities.lat[i]])),
    mains.network.plane,
  );
  const note = (attribute: 'backup' | 'substation', filled_with: string): void =>
    noteDefault(findings, {
      layer: 'water.facilities',
      attribute,
      count: powered.filter((i) => facilities.all[i][attribute] === undefined && !facilities.all[i].backup).length,
      total: powered.length,
      filled_with,
    });
  note('backup', 'none, so it stops with its substation');
  note('substation', 'the nearest');
  return powered.flatMap((i, k) => {
    const { backup, substation } = facilities.all[i];
    return backup
      ? []
      : {
          asset: mains.network.linkCount + i,
          on: substation === undefined ? nearest[k] : pieceNamed(power.all, substation, 'water.facilities'),
        };
  });
}

/** The pipes that name a bridge or, if none does, those that run along one. */
function bridgeTies({ mains }: WaterSystem, { structures, roads }: Highways, findings: Findings): Ties['bridges'] {
  if (mains.bridge.some((id) => id !== null))
    return mains.bridge.flatMap((id, asset) => {
      if (id === null) return [];
      const on = structures.all.findIndex((one) => one.id === id || one.name === id);
      if (on < 0)
        throw inputError(
          'water.network',
          `Pipe ${quote(mains.network.linkIds[asset])} names the bridge ${quote(id)}, which the highways lack.`,
          'Correct the id.',
        );
      return { asset, on };
    });
  const locator = locatorOf(mains.network);
  const ties = structures.all.flatMap(({ kind, carries }, on) =>
    [
      ...new Set(
        kind === 'bridge'
          ? carries.flatMap((link) => linksAlong(mains.network, locator, linkLine(roads.network, link), ON_BRIDGE_M))
          : [],
      ),
    ]
      .filter((asset) => mains.kind[asset] === 'pipe')
      .map((asset) => ({ asset, on })),
  );
  noteRepair(findings, {
    layer: 'water.network',
    action: 'Pipes that run along a bridge, taken to hang on it',
    count: ties.length,
  });
  return ties;
}

export function tiesOf(
  { water, power, highways }: { water?: WaterSystem; power?: PowerSystem; highways?: Highways },
  switches: Partial<Record<Dependence, boolean>> = {},
  findings: Findings,
): Ties {
  if (!water) return {};
  const { samples } = water.mains;
  const some = <Tie>(ties: Tie[] | undefined): Tie[] | undefined => (ties?.length ? ties : undefined);
  const roadsAbove = ({ locator, usable }: Highways): Int32Array => {
    const lat = atMiddles(samples, samples.lat);
    return Int32Array.from(
      atMiddles(samples, samples.lon),
      (lon, pipe) => locator.near(lon, lat[pipe], UNDER_ROAD_M, (link) => usable[link] === 1)?.link ?? -1,
    );
  };
  return {
    power: power && switches.power !== false ? some(powerTies(water, power, findings)) : undefined,
    bridges: highways && switches.bridges !== false ? some(bridgeTies(water, highways, findings)) : undefined,
    roads: highways && highways.bases.length > 0 && switches.roads !== false ? roadsAbove(highways) : undefined,
  };
}
