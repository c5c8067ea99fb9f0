import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { ThemeSwitch } from "./controls/theme.js";
import { Gallery } from "./gallery.js";
import type { Project } from "./project/project.js";
import { ShareDialog } from "./share-dialog.js";

interface Props {
  readonly project: Project;
  readonly onCreate: (project: Project) => void;
  readonly onSolve: () => void;
  /** Set while there is something to stop. */
  readonly onStop?: () => void;
}

export function Header({ project, onCreate, onSolve, onStop }: Props): JSX.Element {
  const [dialog, setDialog] = useState<"gallery" | "share">();
  const onClose = (): void => setDialog(undefined);
  return (
    <header class="top">
      <h1>
        <img src="icon.svg" alt="" width={22} height={22} />
        qlac <span>playground</span>
      </h1>
      <button onClick={() => setDialog("gallery")}>Examples</button>
      <button
        class={onStop ? "primary run stop" : "primary run"}
        title={onStop ? undefined : "Ctrl+Enter"}
        onClick={onStop ?? onSolve}
      >
        {onStop ? "Stop" : "Solve"}
      </button>
      <span class="end">
        <button onClick={() => setDialog("share")}>Share</button>
        <ThemeSwitch />
      </span>
      {dialog === "gallery" && <Gallery {...{ onCreate, onClose }} />}
      {dialog === "share" && <ShareDialog {...{ project, onClose }} />}
    </header>
  );
}
