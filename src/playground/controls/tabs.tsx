import type { JSX } from "preact";

interface Props<Name extends string> {
  readonly label: string;
  readonly names: readonly Name[];
  readonly selected: Name;
  readonly onSelect: (name: Name) => void;
}

/** One stop for the Tab key; the arrow keys move within it. */
export function Tabs<Name extends string>(props: Props<Name>): JSX.Element {
  const { label, names, selected, onSelect } = props;
  const onKeyDown = (event: KeyboardEvent): void => {
    const at = names.indexOf(selected);
    const wanted = { ArrowLeft: at - 1, ArrowRight: at + 1, Home: 0, End: -1 }[event.key];
    if (wanted === undefined) return;
    event.preventDefault();
    const position = (wanted + names.length) % names.length;
    onSelect(names[position]);
    (event.currentTarget as HTMLElement).querySelectorAll("button")[position].focus();
  };
  return (
    <div class="tabs" role="tablist" aria-label={label} onKeyDown={onKeyDown}>
      {names.map((name) => (
        <button
          key={name}
          role="tab"
          aria-selected={name === selected}
          tabIndex={name === selected ? 0 : -1}
          onClick={() => onSelect(name)}
        >
          {name}
        </button>
      ))}
    </div>
  );
}
