import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { Dialog } from "./controls/dialog.js";
import { examples } from "./project/examples.js";
import { projectOf, type Project } from "./project/project.js";
import { deleteWork, listWork, type Work } from "./project/storage.js";
import { useAnswer } from "./work/use-answer.js";

interface Props {
  readonly onCreate: (project: Project) => void;
  readonly onClose: () => void;
}

const BLANK = projectOf({ name: "model.qla", content: "" });
const WHEN = new Intl.DateTimeFormat("en", { dateStyle: "medium", timeStyle: "short" });

/** Copies of one example, and all new models, have the same name. */
function openingOf({ files: [{ content }] }: Project): string {
  return typeof content === "string" ? (/\S.{0,79}/u.exec(content)?.[0] ?? "") : "";
}

export function Gallery({ onCreate, onClose }: Props): JSX.Element {
  const [deletions, setDeletions] = useState(0);
  const { value: saved = [] } = useAnswer(listWork, [deletions]);
  const remove = async ({ id, project }: Work): Promise<void> => {
    if (!confirm(`Delete your copy of ${project.files[0].name} for good?`)) return;
    await deleteWork(id);
    setDeletions(deletions + 1);
  };
  return (
    <Dialog title="Open" isWide onClose={onClose}>
      <h3>Your work</h3>
      <p class="faint">Whatever you edit is kept in this browser, and an example stays as it is.</p>
      <ul class="cards">
        <li>
          <button class="card" onClick={() => (onCreate(BLANK), onClose())}>
            <strong>New model</strong>
            <span>Start from an empty page.</span>
          </button>
        </li>
        {saved.map((work) => (
          <li key={work.id}>
            <a class="card" href={`#work=${work.id}`} onClick={onClose}>
              <strong>{work.project.files[0].name}</strong>
              <code>{openingOf(work.project)}</code>
              <span>Edited {WHEN.format(work.savedAt)}</span>
            </a>
            <button class="quiet" onClick={() => remove(work)}>
              Delete
            </button>
          </li>
        ))}
      </ul>
      <h3>Examples</h3>
      <ul class="cards">
        {examples.map(({ name, summary }) => (
          <li key={name}>
            <a class="card" href={`#example=${name}`} onClick={onClose}>
              <strong>{name}</strong>
              <span>{summary}</span>
            </a>
          </li>
        ))}
      </ul>
    </Dialog>
  );
}
