import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { Dialog } from "../controls/dialog.js";
import { MOST_FILES } from "../project/project.js";

interface Props {
  readonly taken: readonly string[];
  readonly onAdd: (name: string) => void;
  readonly onClose: () => void;
}

function faultIn(name: string, taken: readonly string[]): string | undefined {
  if (taken.length >= MOST_FILES) return `A project holds ${MOST_FILES} files at most.`;
  if (taken.includes(name)) return "There is a file of this name.";
  if (/^[^/]+\.(json|csv|tsv|qla)$/i.test(name)) return undefined;
  return "End the name in .json or .csv for data, or in .qla for a file to import. Use no folder.";
}

export function NewFile({ taken, onAdd, onClose }: Props): JSX.Element {
  const [name, setName] = useState("data.json");
  const fault = faultIn(name.trim(), taken);
  const onSubmit = (event: Event): void => {
    event.preventDefault();
    onAdd(name.trim());
    onClose();
  };
  return (
    <Dialog title="Add a file" onClose={onClose}>
      <form class="row" onSubmit={onSubmit}>
        <input
          aria-label="Name"
          autoFocus
          autoCapitalize="off"
          value={name}
          onInput={({ currentTarget }) => setName(currentTarget.value)}
        />
        <button class="primary" disabled={fault !== undefined}>
          Add
        </button>
      </form>
      <p class="faint">{fault ?? "The model reads every data file, in the order of the tabs."}</p>
    </Dialog>
  );
}
