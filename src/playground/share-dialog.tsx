import type { JSX } from "preact";
import { useRef, useState } from "preact/hooks";
import { formatCount } from "../results/numbers.js";
import { Dialog } from "./controls/dialog.js";
import type { Project } from "./project/project.js";
import { fragmentOf } from "./project/share.js";
import { useAnswer } from "./work/use-answer.js";

/** Mail and chat programs cut longer links. */
const SAFE_LENGTH = 8000;
/** Firefox opens no longer one. */
const LONGEST_LINK = 2 ** 20;

interface Props {
  readonly project: Project;
  readonly onClose: () => void;
}

function remarkOn(link: string): string {
  const size = `The link has ${formatCount(link.length)} characters`;
  if (link.length > LONGEST_LINK) return `${size}, too many for a browser. Send the files instead.`;
  if (link.length > SAFE_LENGTH) return `${size}. Some mail and chat programs will cut it.`;
  return "The link itself holds the model and its data. Nothing is sent to a server.";
}

export function ShareDialog({ project, onClose }: Props): JSX.Element {
  const field = useRef<HTMLInputElement>(null);
  const [label, setLabel] = useState("Copy");
  const { value: link } = useAnswer(
    async () => new URL(`#${await fragmentOf(project)}`, location.href).href,
    [project],
  );
  const copy = async (): Promise<void> => {
    field.current!.select();
    try {
      await navigator.clipboard.writeText(field.current!.value);
      setLabel("Copied");
    } catch {
      setLabel("Press Ctrl+C");
    }
  };
  return (
    <Dialog title="Share" onClose={onClose}>
      {link && link.length <= LONGEST_LINK && (
        <div class="row">
          <input ref={field} aria-label="Link" readOnly value={link} />
          <button class="primary" onClick={copy}>
            {label}
          </button>
        </div>
      )}
      <p class="faint">{link ? remarkOn(link) : "Packing…"}</p>
    </Dialog>
  );
}
