import type { VNode } from 'preact';
import { useMemo } from 'preact/hooks';
import { kindOf, type Shape } from '../results.js';
import type { MapLayer, Style } from '../views/view.js';
import { amount, say } from '../words.js';

function Swatch({ kind, style: { colour, size = 1, broken } }: { kind: Shape['kind']; style: Style }): VNode {
  return (
    <svg width="24" height="14" aria-hidden="true">
      {kind === 'line' && (
        <path d="M0 7H24" stroke={colour} stroke-width={1 + 2 * size} stroke-dasharray={broken ? '4 3' : undefined} />
      )}
      {kind === 'point' && (
        <circle
          cx="12"
          cy="7"
          r={Math.min(5.5, 2 + 2.5 * size)}
          fill={broken ? '#fff' : colour}
          stroke={colour}
          stroke-width={broken ? 1 + size / 2 : 0}
        />
      )}
      {kind === 'polygon' && <rect x="3" y="1" width="18" height="12" fill={colour} />}
    </svg>
  );
}

function LayerKey({ layer }: { layer: MapLayer }): VNode {
  const counts = useMemo(() => {
    const found = layer.styles.map(() => 0);
    layer.shapes.forEach((_, row) => layer.styleOf(row) >= 0 && found[layer.styleOf(row)]++);
    return found;
  }, [layer]);
  return (
    <>
      {layer.title && <h2>{layer.title}</h2>}
      {layer.styles.map(
        (style, i) =>
          style.label &&
          counts[i] > 0 && (
            <p>
              <Swatch kind={kindOf(layer.shapes)} style={style} />
              <span>{style.label}</span>
              {layer.title && <small>{amount(counts[i])}</small>}
            </p>
          ),
      )}
    </>
  );
}

/** The topmost layer first, with the number of rows in each style. */
export function Legend({ layers, isCoarse }: { layers: readonly MapLayer[]; isCoarse: boolean }): VNode {
  return (
    <div class="legend card">
      {layers.map((layer) => (
        <LayerKey layer={layer} />
      ))}
      {isCoarse && (
        <small>
          {say(
            'Each cell shows its worst tenth. Zoom in for detail.',
            '各セルは上位1割の値を示します。拡大すると個別に表示します。',
          )}
        </small>
      )}
    </div>
  );
}
