/** A box in degrees or in metres. */
export interface Bounds {
  west: number;
  south: number;
  east: number;
  north: number;
}

/** Positions in degrees of WGS 84. */
export interface Points {
  lon: Float64Array;
  lat: Float64Array;
}

/** The box around coordinates stored as x, y, x, y. It is inside out when there are none. */
export function boundsOf(xy: ArrayLike<number>, start = 0, end = xy.length): Bounds {
  let west = Infinity;
  let south = Infinity;
  let east = -Infinity;
  let north = -Infinity;
  for (let i = start; i < end; i += 2) {
    if (xy[i] < west) west = xy[i];
    if (xy[i] > east) east = xy[i];
    if (xy[i + 1] < south) south = xy[i + 1];
    if (xy[i + 1] > north) north = xy[i + 1];
  }
  return { west, south, east, north };
}

export function unionOfBounds(boxes: readonly Bounds[]): Bounds {
  return {
    west: Math.min(...boxes.map((box) => box.west)),
    south: Math.min(...boxes.map((box) => box.south)),
    east: Math.max(...boxes.map((box) => box.east)),
    north: Math.max(...boxes.map((box) => box.north)),
  };
}

/** A box in degrees, for a message. */
export function describeBounds({ west, south, east, north }: Bounds): string {
  return `longitude ${west.toFixed(4)} to ${east.toFixed(4)}, latitude ${south.toFixed(4)} to ${north.toFixed(4)}`;
}

/** Splits lon, lat, lon, lat into two columns. */
export function pointsOf(lonLat: ArrayLike<number>): Points {
  const [lon, lat] = [0, 1].map(() => new Float64Array(lonLat.length / 2));
  for (let i = 0; i < lon.length; i++) {
    lon[i] = lonLat[2 * i];
    lat[i] = lonLat[2 * i + 1];
  }
  return { lon, lat };
}

export function interleaved({ lon, lat }: Points): Float64Array {
  const lonLat = new Float64Array(2 * lon.length);
  for (let i = 0; i < lon.length; i++) {
    lonLat[2 * i] = lon[i];
    lonLat[2 * i + 1] = lat[i];
  }
  return lonLat;
}
