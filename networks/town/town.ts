import type { Point, Segment } from './geometry.js';

/** When a district was laid out: along field paths, plot by plot after the war, or by land readjustment. */
export type Quarter = 'old' | 'postwar' | 'replotted';

/** What a street is, with `class` in the words of OpenStreetMap's `highway` tag. */
export interface StreetKind {
  class: string;
  widthM: number;
  name?: string;
  lanes?: number;
  oneway?: boolean;
  bridge?: boolean;
}

export interface Street extends StreetKind {
  path: Point[];
  /** Its ends, and where others join it, in no order. Streets that meet share the same object. */
  junctions: Point[];
}

/** A straight piece of a street's centre line. */
export interface Side extends Segment {
  street: Street;
}

/** Land enclosed by streets. */
export interface Block {
  /** Anticlockwise, so that the land is on the left of each side. */
  ring: Side[];
  deadEnds: Side[];
  quarter: Quarter;
  use: 'housing' | 'park' | 'school';
}

/** A street between two neighbouring junctions, which are numbered from 1. */
export interface Link {
  from: number;
  to: number;
  path: Point[];
  street: StreetKind;
}

export interface Building {
  /** Anticlockwise. */
  outline: Point[];
  structure: 'wood' | 'rc' | 'steel' | 'light_steel';
  year: number;
  storeys: number;
  heightM: number;
  use: string;
  /** Residents. */
  people: number;
}

/** The synthetic town, in metres. Buildings are too many to hold, so `buildingsOf` makes them block by block. */
export interface Town {
  seed: number;
  links: Link[];
  blocks: Block[];
  water: Point[][];
  /** Parks and school grounds. */
  parks: Point[][];
  shelters: { name: string; at: Point }[];
  ground: { outline: Point[]; landform: string; vs30: number; susceptibility: string }[];
  zones: { outline: Point[]; name: string; municipality: string }[];
}

/** Streets from this width are arterials. */
export const ARTERIAL_WIDTH_M = 12;
