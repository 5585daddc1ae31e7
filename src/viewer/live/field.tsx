import type { VNode } from 'preact';

interface Props {
  label: string;
  name: string;
  value: string;
  onChange: (value: string) => void;
  /** Makes it a number. */
  limits?: [least: number, most: number];
  type?: 'datetime-local';
  isOptional?: boolean;
}

export function Field({ label, name, value, onChange, limits, type, isOptional }: Props): VNode {
  const kind = limits ? ({ type: 'number', step: 'any', min: limits[0], max: limits[1] } as const) : { type };
  return (
    <label>
      {label}
      <input
        {...(kind as object)}
        name={name}
        value={value}
        required={!isOptional}
        onInput={({ currentTarget }) => onChange(currentTarget.value)}
      />
    </label>
  );
}

/** For a form's `onSubmit`. */
export function submitted(act: () => void): (event: Event) => void {
  return (event) => {
    event.preventDefault();
    act();
  };
}
