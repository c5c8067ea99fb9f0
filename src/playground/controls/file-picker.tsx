import type { ComponentChildren, JSX } from "preact";

interface Props {
  readonly accept: string;
  readonly multiple?: boolean;
  readonly title?: string;
  readonly onPick: (files: readonly File[]) => void;
  readonly children: ComponentChildren;
}

export function FilePicker({ accept, multiple, title, onPick, children }: Props): JSX.Element {
  const onChange = ({ currentTarget: input }: { currentTarget: HTMLInputElement }): void => {
    if (input.files?.length) onPick(Array.from(input.files));
    // Otherwise the same file could not be picked again.
    input.value = "";
  };
  return (
    <label class="button quiet" title={title}>
      {children}
      <input class="unseen" type="file" {...{ accept, multiple, onChange }} />
    </label>
  );
}
