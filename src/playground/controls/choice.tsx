import type { JSX } from "preact";

interface Props<Value extends string> {
  readonly label: string;
  readonly values: readonly Value[];
  /** Where a value is not its own text. */
  readonly texts?: Readonly<Record<Value, string>>;
  readonly value: Value;
  readonly onChange: (value: Value) => void;
}

export function Choice<Value extends string>(props: Props<Value>): JSX.Element {
  const { label, values, texts, value, onChange } = props;
  return (
    <label>
      {label}
      <select
        aria-label={label}
        value={value}
        onChange={({ currentTarget }) => onChange(values[currentTarget.selectedIndex])}
      >
        {values.map((each) => (
          <option key={each} value={each}>
            {texts?.[each] ?? each}
          </option>
        ))}
      </select>
    </label>
  );
}
