import type { EditorView } from "@codemirror/view";
import type { JSX } from "preact";
import { useContext, useEffect, useRef, useState } from "preact/hooks";
import { Tell } from "./controls/notice.js";
import { Files } from "./editor/files.js";
import { scrollToLine, type Marks } from "./editor/lines.js";
import { Header } from "./header.js";
import type { Project } from "./project/project.js";
import { readUpload, withUploads } from "./project/upload.js";
import type { OpenProject } from "./project/use-project.js";
import { useDrop, useWindowEvent } from "./window-events.js";
import { Reveal } from "./views/messages.js";
import { Output, type View } from "./views/output.js";
import type { Pointer } from "./views/stages.js";
import { lineOf, linesIn } from "./work/place.js";
import { useRunner } from "./work/use-runner.js";

interface Props extends OpenProject {
  readonly onEdit: (change: (project: Project) => Project) => void;
  readonly onCreate: (project: Project) => void;
}

/** One open project: its files on the left, and what becomes of them on the right. */
export function Workbench({ project, from, onEdit, onCreate }: Props): JSX.Element {
  const tell = useContext(Tell);
  const runner = useRunner();
  const [view, setView] = useState<View>(from === "first example" ? "Picture" : "Result");
  const [selected, setSelected] = useState(project.files[0].name);
  const [pointer, setPointer] = useState<Pointer>();
  const { current: editors } = useRef(new Map<string, EditorView>());

  const solve = (): void => {
    if (view !== "Picture" && view !== "Tree") setView("Result");
    runner.solve(project);
  };
  useEffect(() => void (from.endsWith("example") && solve()), []);
  useWindowEvent("keydown", (event) => {
    if (event.key !== "Enter" || !(event.ctrlKey || event.metaKey)) return;
    event.preventDefault();
    solve();
  });

  const upload = async (files: readonly File[]): Promise<void> => {
    try {
      const uploads = await Promise.all(files.map(readUpload));
      const joined = withUploads(project, uploads);
      if (joined.isNew) return onCreate(joined.project);
      const replaced = uploads.filter((file) =>
        project.files.some(({ name }) => name === file.name),
      );
      const question = `Replace ${replaced.map(({ name }) => name).join(", ")}?`;
      if (uploads.length === 0 || (replaced.length > 0 && !confirm(question))) return;
      onEdit((latest) => withUploads(latest, uploads).project);
      setSelected(uploads[0].name);
    } catch (failure) {
      tell((failure as Error).message);
    }
  };
  const isDragging = useDrop(upload);

  const point = (next: Pointer | undefined): void => {
    if (view !== "Stages" || JSON.stringify(next) === JSON.stringify(pointer)) return;
    setPointer(next);
    const editor = next && !next.isInSource && editors.get(next.place.file);
    if (editor) scrollToLine(editor, next.place.first);
  };

  const reveal = (file: string, line: number, column = 1): void => {
    if (project.files.some(({ name }) => name === file)) setSelected(file);
    // The editor takes the focus only once its tab is shown.
    requestAnimationFrame(() => {
      const editor = editors.get(file);
      if (!editor || line > editor.state.doc.lines) return;
      const { from: start, to: end } = editor.state.doc.line(line);
      editor.dispatch({
        selection: { anchor: Math.min(start + column - 1, end) },
        scrollIntoView: true,
      });
      editor.focus();
    });
  };

  const marksIn = (file: string): Marks[] => {
    const { run } = runner;
    const conflict = (run?.files === project.files && run.result?.conflict) || [];
    const isLinked = view === "Stages" && pointer?.place.file === file;
    return [
      {
        kind: "conflict",
        lines: conflict.flatMap((each) => (each.file === file ? each.line : [])),
      },
      { kind: "linked", lines: isLinked ? linesIn(pointer.place) : [] },
    ];
  };

  return (
    <Reveal.Provider value={reveal}>
      <Header {...{ project, onCreate }} onSolve={solve} onStop={runner.busyWith && runner.stop} />
      <main>
        <Files
          {...{ project, selected, editors, marksIn, onEdit }}
          onSelect={setSelected}
          onUpload={upload}
          onPoint={(file, line) => point({ place: lineOf(file, line), isInSource: true })}
        />
        <Output
          {...{ project, runner, view, pointer }}
          onView={setView}
          onSettings={(settings) => onEdit((old) => ({ ...old, settings }))}
          onPoint={point}
        />
      </main>
      {isDragging && <div class="drop">Drop a model, an LP or MPS file, or data</div>}
    </Reveal.Provider>
  );
}
