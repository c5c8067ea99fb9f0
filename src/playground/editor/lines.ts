// Whole lines: which one the user points at, and which ones are marked.
import { RangeSet, StateEffect, StateField, type Extension } from "@codemirror/state";
import { Decoration, EditorView, type DecorationSet } from "@codemirror/view";

export interface Marks {
  readonly kind: "linked" | "conflict";
  /** Counted from 1. */
  readonly lines: readonly number[];
}

const setMarks = StateEffect.define<DecorationSet>();

export const markedLines = StateField.define<DecorationSet>({
  create: () => Decoration.none,
  update: (marks, { effects, changes }) =>
    effects.find((effect) => effect.is(setMarks))?.value ?? marks.map(changes),
  provide: (field) => EditorView.decorations.from(field),
});

export function mark(view: EditorView, marks: readonly Marks[]): void {
  const { doc } = view.state;
  const ranges = marks.flatMap(({ kind, lines }) => {
    const decoration = Decoration.line({ class: `line-${kind}` });
    return [...new Set(lines)]
      .filter((line) => line <= doc.lines)
      .map((line) => decoration.range(doc.line(line).from));
  });
  view.dispatch({ effects: setMarks.of(RangeSet.of(ranges, true)) });
}

/** Scrolls the editor alone, where CodeMirror's own way would move the page too. */
export function scrollToLine(view: EditorView, line: number): void {
  const { scrollDOM: scroller, state } = view;
  const { top, bottom } = view.lineBlockAt(state.doc.line(line).from);
  if (top >= scroller.scrollTop && bottom <= scroller.scrollTop + scroller.clientHeight) return;
  scroller.scrollTop = top - scroller.clientHeight / 4;
}

/** By the mouse, or by the cursor for those who use keys or a finger. */
export function onPointing(listener: (line: number) => void): Extension {
  return [
    EditorView.domEventObservers({
      mousemove({ clientY }, view) {
        listener(
          view.state.doc.lineAt(view.lineBlockAtHeight(clientY - view.documentTop).from).number,
        );
      },
    }),
    EditorView.updateListener.of(({ selectionSet, state }) => {
      if (selectionSet) listener(state.doc.lineAt(state.selection.main.head).number);
    }),
  ];
}
