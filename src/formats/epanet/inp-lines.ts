/** One line of an EPANET file that holds data. */
export interface InpLine {
  number: number;
  /** The first four letters of its section, in capitals. */
  section: string;
  words: string[];
}

export const SECTIONS =
  'TITLE JUNCTIONS RESERVOIRS TANKS PIPES PUMPS VALVES CONTROLS RULES DEMANDS SOURCES EMITTERS LEAKAGE PATTERNS CURVES QUALITY STATUS ROUGHNESS ENERGY REACTIONS MIXING REPORT TIMES OPTIONS COORDINATES VERTICES LABELS BACKDROP TAGS END'.split(
    ' ',
  );
/** These do not bear on the flow of water. */
const NOT_HYDRAULIC = 'TITL SOUR QUAL ENER REAC MIXI REPO COOR VERT LABE BACK TAGS'.split(' ');

/** A section's own line has its name as the only word. */
export function inpLines(text: string): InpLine[] {
  const lines: InpLine[] = [];
  let section = '';
  for (const [i, line] of text.split('\n').entries()) {
    const end = line.indexOf(';');
    const found = (end < 0 ? line : line.slice(0, end)).match(/"[^"]*"|[^\s"]\S*/g);
    if (!found) continue;
    const words = found.map((word) => (word[0] === '"' ? word.slice(1, -1) : word));
    if (words[0][0] === '[') section = words[0].slice(1).replace(']', '').slice(0, 4).toUpperCase();
    if (section === 'END') break;
    lines.push({ number: i + 1, section, words });
  }
  return lines;
}

/** The hydraulic part of a model, in words that EPANET is sure to take. */
export interface EngineText {
  /** Each line is where it is in the file. */
  text: string;
  /** For ids that are long or not plain ASCII, what stands for them. */
  aliases: Map<string, string>;
}

export function engineText(lines: readonly InpLine[]): EngineText {
  const aliases = new Map<string, string>();
  const plain = (word: string): string => {
    if (/^[!-~]{1,31}$/.test(word) || Number.isFinite(Number(word || 'x'))) return word;
    if (!aliases.has(word)) aliases.set(word, `~id${aliases.size}~`);
    return aliases.get(word) as string;
  };
  const kept = new Array<string>(lines.at(-1)?.number ?? 0).fill('');
  for (const { number, section, words } of lines) {
    // These options name files, or a node whose quality is traced.
    if (NOT_HYDRAULIC.includes(section) || (section === 'OPTI' && /^(hydr|map|qual|veri)/i.test(words[0]))) continue;
    kept[number - 1] = words.map(plain).join(' ');
  }
  return { text: `${kept.join('\n')}\n[REPORT]\nSUMMARY NO\n[END]\n`, aliases };
}
