import type { ComponentChildren, JSX } from "preact";
import { useContext } from "preact/hooks";
import type { FileContent } from "../../load/memory-files.js";
import { Tell } from "./notice.js";

/** A browser reads the address some time after the click. */
const KEPT_MILLISECONDS = 60_000;

interface Props {
  readonly name: string;
  readonly content: () => FileContent | Promise<FileContent>;
  readonly children: ComponentChildren;
}

function save(name: string, content: FileContent): void {
  const part = typeof content === "string" ? content : new Uint8Array(content);
  const address = URL.createObjectURL(new Blob([part], { type: "application/octet-stream" }));
  Object.assign(document.createElement("a"), { href: address, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(address), KEPT_MILLISECONDS);
}

export function Download({ name, content, children }: Props): JSX.Element {
  const tell = useContext(Tell);
  const onClick = async (): Promise<void> => {
    try {
      save(name, await content());
    } catch (failure) {
      tell(`${name} could not be made: ${(failure as Error).message}`);
    }
  };
  return (
    <button class="quiet" title={`Download ${name}`} onClick={onClick}>
      {children}
    </button>
  );
}
