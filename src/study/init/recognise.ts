import { readdirSync } from 'node:fs';
import { dirname, relative, resolve, sep } from 'node:path';
import { crsNamed } from '../../formats/crs.js';
import { openFolder } from '../../formats/files/containers.js';
import { extensionOf, headOf, openFile, statInput, stemOf } from '../../formats/files/input-file.js';
import type { LayerSource } from '../../formats/layer.js';
import { isRaster } from '../../formats/raster.js';
import type { SeveralLayers } from '../../formats/readers/choose-layer.js';
import { formatNamed } from '../../formats/readers/readers.js';
import { columnFor, placesOf, type Survey, surveyFile } from '../../formats/survey.js';
import { attributeMatcher } from '../../formats/values/column-names.js';
import { type Plane, roughDistanceKm } from '../../geo/plane.js';
import { groupBy } from '../../math/columns.js';
import { InputError, type Problem } from '../../problems/input-error.js';
import { fitOf, type Role, ROLES, tellingColumns } from './roles.js';

export interface Assignment {
  role: Role;
  source: LayerSource;
  /** Absent for a raster. */
  survey?: Survey;
  /** A coordinate system that the file does not state, but that puts it where the others are. */
  guessedCrs?: string;
  /** A table that has more of its attributes. */
  join?: LayerSource;
}

export interface Recognised {
  assignments: Assignment[];
  /** Files that are no layers, by their key under `earthquake`. */
  shaking: Partial<Record<'shakemap' | 'rupture', string>>;
  /** The middle of the data, if any file says where it is. */
  centre?: Plane;
  unused: Problem[];
}

const SIDECARS = ['.shx', '.prj', '.cpg', '.qix', '.sbn', '.sbx', '.qmd'];
/** An extract of streets often has a few buildings by chance. */
const LEAST_OSM_BUILDINGS = 10;

/** The files named, and those in the folders named. All the CityGML files of a folder count as one. */
async function sourcesOf(paths: readonly string[], folder: string): Promise<LayerSource[]> {
  const files: string[] = [];
  for (const path of paths) {
    if (!(await statInput(path, path)).isDirectory()) {
      files.push(resolve(path));
      continue;
    }
    const inside = (await openFolder(path, path)).paths.map((inner) => resolve(path, inner));
    files.push(
      ...inside.filter(
        (file) =>
          /\.(zip|tiff?)$|(grid|uncertainty)\.xml$/i.test(file) ||
          (formatNamed(file) && !['', '.txt'].includes(extensionOf(file))),
      ),
    );
  }
  const shapefiles = new Set(files.filter((file) => extensionOf(file) === '.shp').map(stemOf));
  const own = files.filter(
    (file) => !SIDECARS.includes(extensionOf(file)) && !(extensionOf(file) === '.dbf' && shapefiles.has(stemOf(file))),
  );
  const isCityFile = (file: string): boolean => formatNamed(file)?.name === 'CityGML';
  const groups = groupBy(new Set(own), (file) => (isCityFile(file) ? dirname(file) : file));
  return [...groups]
    .flatMap(([parent, members]) =>
      members.length > 1 && members.length === readdirSync(parent).filter(isCityFile).length ? parent : members,
    )
    .map((file) => ({ file: relative(folder, file).split(sep).join('/') || '.', folder }));
}

async function shakingFiles(sources: readonly LayerSource[]): Promise<Recognised['shaking']> {
  const named = (pattern: RegExp): LayerSource[] => sources.filter(({ file }) => pattern.test(file));
  for (const { folder, file } of named(/^(?!.*uncertainty).*\.xml$/i)) {
    if ((await headOf(await openFile(resolve(folder, file), file), 1024)).includes('<shakemap_grid'))
      return { shakemap: file };
  }
  const [rupture] = named(/rupture[^/]*\.json$|fault\.txt$/i);
  return rupture ? { rupture: rupture.file } : {};
}

/** Decides what each file is for. Paths in the result are relative to `folder`. */
export async function recognise(paths: readonly string[], folder: string): Promise<Recognised> {
  const matchers = ROLES.flatMap(({ schema }) =>
    Object.entries(schema.attributes).map(([name, one]) => attributeMatcher({ file: '', folder }, name, one)),
  );
  const knows = (column: string): boolean => matchers.some((match) => match(column));
  const found = await sourcesOf(paths, folder);
  const shaking = await shakingFiles(found);
  // The links of TNTP and GMNS find their own nodes.
  const sources = found.filter(
    ({ file }) => !Object.values(shaking).includes(file) && !/_node\.tntp$|(^|\/)(node|config)\.csv$/i.test(file),
  );
  const candidates: (Assignment & { fit: number })[] = [];
  const surveys: Survey[] = [];
  const unused: Problem[] = [];
  const unreadable = new Set<LayerSource>();
  for (const source of sources) {
    if (isRaster(source)) {
      candidates.push(
        ...ROLES.filter(({ key, named }) => key === 'ground.vs30' && named.test(source.file)).map((role) => ({
          role,
          source,
          fit: 3,
        })),
      );
      continue;
    }
    try {
      const survey = await surveyFile(source, 'any', knows);
      surveys.push(survey);
      if (/_net\.tntp$|(^|\/)link\.csv$/i.test(source.file)) {
        candidates.push(
          ...ROLES.filter(({ key }) => key === 'highways.network').map((role) => ({ role, source, survey, fit: 9 })),
        );
        continue;
      }
      const isThemed = /OSM|CityGML/.test(survey.format);
      for (const role of ROLES) {
        if (!isThemed) candidates.push({ role, source, survey, fit: fitOf(role, survey) });
        else if (role.schema.theme === 'buildings' || role.schema.theme === 'streets') {
          const themed = await surveyFile(source, role.schema.theme, knows);
          const isEnough =
            themed.count >= (role.key === 'buildings' && survey.format.includes('OSM') ? LEAST_OSM_BUILDINGS : 1);
          // OSM's streets beat most others, and its buildings lose to a register.
          candidates.push({
            role,
            source: { ...source },
            survey: themed,
            fit: !isEnough ? 0 : role.key === 'buildings' ? 2 : 4,
          });
        }
      }
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      const { layers } = error as SeveralLayers;
      unreadable.add(source);
      if (layers && source.layer === undefined) sources.push(...layers.map((layer) => ({ ...source, layer })));
      else unused.push(...error.problems);
    }
  }

  let assignments: Assignment[] = [];
  for (const candidate of candidates
    .filter(({ fit }) => fit > 0)
    .sort((a, b) => b.fit - a.fit || (b.survey?.count ?? 0) - (a.survey?.count ?? 0))) {
    if (!assignments.some(({ role, source }) => role === candidate.role || source === candidate.source))
      assignments.push(candidate);
  }
  const keys = assignments.map(({ role }) => role.key);
  assignments = assignments.filter(
    ({ role }) =>
      !(shaking.shakemap && role.key === 'earthquake.stations') &&
      (!role.needs || keys.includes(role.needs)) &&
      !keys.includes(role.insteadOf ?? ''),
  );
  for (const table of surveys.filter(
    ({ geometry, source }) => !geometry && !assignments.some((one) => one.source === source),
  )) {
    const takers = assignments.filter(({ role, survey, join }) => {
      const { id } = role.schema.attributes;
      return (
        !join &&
        survey &&
        id &&
        tellingColumns(role, table) > 0 &&
        [survey, table].every((one) => columnFor(one, 'id', id))
      );
    });
    const [best] = takers.sort((a, b) => tellingColumns(b.role, table) - tellingColumns(a.role, table));
    if (best) best.join = table.source;
  }
  const isUsed = (one: LayerSource): boolean =>
    assignments.some(({ source, join }) =>
      [source, join].some((used) => used?.file === one.file && used.layer === one.layer),
    );
  for (const source of sources.filter((one) => !isUsed(one) && !unreadable.has(one))) {
    const place = source.layer === undefined ? source.file : `${source.file}, layer ${source.layer}`;
    unused.push({
      place,
      cause: 'It was not recognised, or another file fits its part better.',
      cure: 'If it is needed, add it to the study.',
    });
  }
  const known = surveys.flatMap((survey) => (survey.crs ? placesOf(survey, survey.crs, 5000) : []));
  for (const one of assignments)
    if (one.survey?.geometry && !one.survey.crs && !one.survey.isSchematic)
      one.guessedCrs = guessCrs(one.survey, known);
  return { assignments, shaking, centre: centreOf(assignments), unused };
}

/** Japan's plane zones, and every UTM zone. */
const USUAL_CODES = [
  [6669, 19],
  [32601, 60],
  [32701, 60],
].flatMap(([first, count]) => Array.from({ length: count }, (_, i) => `EPSG:${first + i}`));
const NEAR_KM = 3;

function guessCrs(survey: Survey, known: readonly Plane[]): string | undefined {
  const fitting = USUAL_CODES.filter(
    (code) =>
      known.length > 0 &&
      placesOf(survey, crsNamed(code, '', ''), 5).every((place) =>
        known.some((other) => roughDistanceKm(place, other) < NEAR_KM),
      ),
  );
  return fitting.length === 1 ? fitting[0] : undefined;
}

function centreOf(assignments: readonly Assignment[]): Plane | undefined {
  // Buildings first: a register of shelters may cover a whole prefecture.
  for (const { survey, guessedCrs } of assignments
    .filter(({ survey }) => survey?.geometry)
    .toSorted(
      (a, b) =>
        Number(b.role.key === 'buildings') - Number(a.role.key === 'buildings') ||
        Number(b.role.key.endsWith('network')) - Number(a.role.key.endsWith('network')),
    )) {
    const crs = guessedCrs ? crsNamed(guessedCrs, '', '') : survey?.crs;
    if (!survey || !crs) return undefined;
    const places = placesOf(survey, crs, 200);
    const median = (axis: keyof Plane): number =>
      places.map((place) => place[axis]).sort((a, b) => a - b)[places.length >> 1];
    return { lon: median('lon'), lat: median('lat') };
  }
  return undefined;
}
