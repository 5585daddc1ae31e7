import type { VNode } from 'preact';
import type { Chosen, Scene } from '../views/view.js';

/** A scene's figures, and the choices that they depend on. */
export function Answer({
  scene,
  chosen,
  onChoose,
}: {
  scene: Scene;
  chosen: Chosen;
  onChoose: (key: string, value: string) => void;
}): VNode {
  return (
    <>
      <div class="headlines">
        {scene.headlines.map(({ figure, meaning, range }) => (
          <p>
            <b>{figure}</b>{' '}
            <span>
              {meaning} {range && <small>{range}</small>}
            </span>
          </p>
        ))}
      </div>
      {scene.choices?.map((choice) => (
        <fieldset key={choice.key}>
          <legend>{choice.title}</legend>
          {choice.options.map(({ value, label }) => (
            <label>
              <input
                type="radio"
                name={choice.key}
                checked={chosen(choice) === value}
                onChange={() => onChoose(choice.key, value)}
              />
              <span>{label}</span>
            </label>
          ))}
        </fieldset>
      ))}
      {scene.notes?.map((note) => (
        <p class="note">{note}</p>
      ))}
    </>
  );
}
