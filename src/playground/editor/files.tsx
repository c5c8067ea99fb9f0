import { formatDocument } from "@codemirror/lsp-client";
import { diagnosticCount, openLintPanel } from "@codemirror/lint";
import type { Extension } from "@codemirror/state";
import { EditorView } from "@codemirror/view";
import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { countOf } from "../../results/numbers.js";
import { Download } from "../controls/download.js";
import { FilePicker } from "../controls/file-picker.js";
import { Tabs } from "../controls/tabs.js";
import {
  isData,
  isSource,
  isWorkbook,
  withFile,
  type Project,
  type ProjectFile,
} from "../project/project.js";
import { ACCEPTED_FILES, MOST_EDITED_BYTES } from "../project/upload.js";
import { Empty } from "../views/messages.js";
import { Code } from "./code.js";
import { forSource, forText } from "./extensions.js";
import type { Marks } from "./lines.js";
import { NewFile } from "./new-file.js";
import { Workbook } from "./workbook.js";

interface Props {
  readonly project: Project;
  readonly selected: string;
  /** By file name. The pane keeps it up to date. */
  readonly editors: Map<string, EditorView>;
  readonly marksIn: (file: string) => readonly Marks[];
  readonly onSelect: (file: string) => void;
  readonly onEdit: (change: (project: Project) => Project) => void;
  readonly onUpload: (files: readonly File[]) => void;
  readonly onPoint: (file: string, line: number) => void;
}

const isEdited = (content: ProjectFile["content"]): content is string =>
  typeof content === "string" && content.length <= 2 * MOST_EDITED_BYTES;

function changed(name: string, change: Partial<ProjectFile>): (project: Project) => Project {
  return (project) =>
    withFile(project, { ...project.files.find((file) => file.name === name)!, ...change });
}

function FileBar(props: Props & { file: ProjectFile; problems?: number }): JSX.Element {
  const { file, problems = 0, project, editors, onEdit } = props;
  const { name, content, gives } = file;
  const remove = (): void => {
    if (!confirm(`Remove ${name}?`)) return;
    onEdit((old) => ({ ...old, files: old.files.filter((each) => each.name !== name) }));
  };
  return (
    <footer class="toolbar">
      {isSource(name) && isEdited(content) && (
        <button
          class="quiet"
          title="Shift+Alt+F"
          onClick={() => formatDocument(editors.get(name)!)}
        >
          Format
        </button>
      )}
      {problems > 0 && (
        <button
          class="quiet problems"
          title="Ctrl+Shift+M"
          onClick={() => openLintPanel(editors.get(name)!)}
        >
          {countOf(problems, "problem")}
        </button>
      )}
      {isData(name) && !isWorkbook(name) && (
        <label title="The parameter or set that the whole file gives">
          Gives
          <input
            value={gives ?? ""}
            placeholder="the names in it"
            size={14}
            autoCapitalize="off"
            onChange={({ currentTarget: { value } }) =>
              onEdit(changed(name, { gives: value.trim() || undefined }))
            }
          />
        </label>
      )}
      <span class="end">
        {file !== project.files[0] && (
          <button class="quiet" onClick={remove}>
            Remove
          </button>
        )}
        <Download name={name} content={() => content}>
          Download
        </Download>
      </span>
    </footer>
  );
}

function Unedited({ name, content }: ProjectFile): JSX.Element {
  if (isWorkbook(name) && typeof content !== "string")
    return <Workbook name={name} bytes={content} />;
  return (
    <div class="scroll">
      <Empty>
        {name} has {countOf(content.length, "byte")}. It is read as it is, and cannot be edited
        here.
      </Empty>
    </div>
  );
}

export function Files(props: Props): JSX.Element {
  const { project, editors, marksIn, onSelect, onEdit, onPoint } = props;
  const [isAdding, setAdding] = useState(false);
  const [problems, setProblems] = useState<ReadonlyMap<string, number>>(new Map());
  const counting = (name: string): Extension =>
    EditorView.updateListener.of(({ state }) => {
      const count = diagnosticCount(state);
      setProblems((old) => (old.get(name) === count ? old : new Map(old).set(name, count)));
    });
  const names = project.files.map(({ name }) => name);
  const file = project.files.find(({ name }) => name === props.selected) ?? project.files[0];
  const add = (name: string): void => {
    onEdit((old) => withFile(old, { name, content: /\.json$/i.test(name) ? "{}\n" : "" }));
    onSelect(name);
  };
  return (
    <section class="pane files" aria-label="Files">
      <div class="bar-of-tabs">
        <Tabs label="Files" names={names} selected={file.name} onSelect={onSelect} />
        <button class="quiet" onClick={() => setAdding(true)}>
          Add
        </button>
        <FilePicker
          multiple
          accept={ACCEPTED_FILES}
          title="A model, LP or MPS file, or data. Files can also be dropped."
          onPick={props.onUpload}
        >
          Upload
        </FilePicker>
      </div>
      <div class="view" role="tabpanel" aria-label={file.name}>
        {project.files.map(
          ({ name, content }) =>
            isEdited(content) && (
              <Code
                key={name}
                text={content}
                hidden={name !== file.name}
                extensions={() =>
                  isSource(name) ? [forSource(name), counting(name)] : forText(name)
                }
                marks={marksIn(name)}
                onChange={(text) => onEdit(changed(name, { content: text }))}
                onPoint={(line) => onPoint(name, line)}
                onView={(view) => editors.set(name, view)}
              />
            ),
        )}
        {!isEdited(file.content) && <Unedited key={file.name} {...file} />}
      </div>
      <FileBar {...props} file={file} problems={problems.get(file.name)} />
      {isAdding && <NewFile taken={names} onAdd={add} onClose={() => setAdding(false)} />}
    </section>
  );
}
