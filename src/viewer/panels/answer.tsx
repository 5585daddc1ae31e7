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
  const { slider } = scene;
  const step = slider?.options.findIndex(({ value }) => value === chosen(slider)) ?? 0;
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
      {slider && (
        <label class="slider">
          {slider.title} <b>{slider.options[step].label}</b>
          <input
            type="range"
            max={slider.options.length - 1}
            value={step}
            aria-valuetext={slider.options[step].label}
            onInput={({ currentTarget }) => onChoose(slider.key, slider.options[Number(currentTarget.value)].value)}
          />
        </label>
      )}
      {scene.notes?.map((note) => (
        <p class="note">{note}</p>
      ))}
    </>
  );
}
