import type { Extension } from "@codemirror/state";
import { EditorView } from "@codemirror/view";
import type { JSX } from "preact";
import { useEffect, useLayoutEffect, useRef } from "preact/hooks";
import { mark, onPointing, type Marks } from "./lines.js";

interface Props {
  readonly text: string;
  readonly extensions: () => Extension;
  readonly marks: readonly Marks[];
  readonly onChange?: (text: string) => void;
  readonly onPoint: (line: number) => void;
  readonly onView: (view: EditorView) => void;
  readonly hidden?: boolean;
}

/** A CodeMirror editor. It keeps its history and its place for as long as it is mounted. */
export function Code(props: Props): JSX.Element {
  const { text, marks, hidden } = props;
  const parent = useRef<HTMLDivElement>(null);
  const view = useRef<EditorView>(undefined);
  const latest = useRef(props);
  latest.current = props;
  const shown = useRef(text);

  useLayoutEffect(() => {
    const editor = new EditorView({
      parent: parent.current!,
      doc: text,
      extensions: [
        props.extensions(),
        onPointing((line) => latest.current.onPoint(line)),
        EditorView.updateListener.of(({ docChanged, state, transactions }) => {
          if (!docChanged || transactions.some((each) => each.isUserEvent("replace"))) return;
          shown.current = state.doc.toString();
          latest.current.onChange?.(shown.current);
        }),
      ],
    });
    view.current = editor;
    props.onView(editor);
    return () => editor.destroy();
  }, []);

  useLayoutEffect(() => {
    if (text === shown.current) return;
    shown.current = text;
    const changes = { from: 0, to: view.current!.state.doc.length, insert: text };
    view.current!.dispatch({ changes, userEvent: "replace" });
  }, [text]);

  useEffect(() => mark(view.current!, marks), [text, JSON.stringify(marks)]);

  return <div class="code" ref={parent} hidden={hidden} />;
}
