import { inputError } from '../../problems/input-error.js';
import { listed, quote, suggest } from '../../problems/wording.js';
import { type LayerSource, settingOf } from '../layer.js';
import { narrow } from '../values/spelling.js';

/** An error that lists the layers of a file, so that a caller may take each in turn. */
export interface SeveralLayers {
  layers?: readonly string[];
}

/** The layer that the study names among all, or else the only likely one. */
export function chooseLayer(
  place: string,
  source: LayerSource,
  all: readonly string[],
  likely: readonly string[] = all,
): string {
  const { layer } = source;
  if (layer !== undefined) {
    const found = all.find((name) => name === layer) ?? all.find((name) => narrow(name) === narrow(layer));
    if (found !== undefined) return found;
    throw inputError(place, `It has no layer ${quote(layer)}.`, suggest(layer, all));
  }
  const choices = likely.length > 0 ? likely : all;
  if (choices.length === 1) return choices[0];
  if (choices.length === 0)
    throw inputError(place, 'It holds no data that can be read.', 'Check that it is the right file.');
  const cure = `Choose one with ${settingOf(source, 'layer')}.`;
  const several: SeveralLayers = { layers: choices };
  throw Object.assign(inputError(place, `It holds several layers: ${listed(choices, 12)}.`, cure), several);
}
