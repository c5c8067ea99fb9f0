import { autocompletion, closeBrackets, closeBracketsKeymap } from "@codemirror/autocomplete";
import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { bracketMatching } from "@codemirror/language";
import { lintGutter, lintKeymap } from "@codemirror/lint";
import { searchKeymap } from "@codemirror/search";
import { EditorState, type Extension } from "@codemirror/state";
import { EditorView, highlightSpecialChars, keymap, lineNumbers } from "@codemirror/view";
import { languageService } from "./language-client.js";
import { highlighting } from "./language.js";
import { markedLines } from "./lines.js";

/** Ctrl+Enter is the page's, and Tab stays free to leave the editor by. */
const KEYS = [...defaultKeymap.filter(({ key }) => key !== "Mod-Enter"), ...searchKeymap];

function common(label: string): Extension {
  return [
    highlightSpecialChars(),
    markedLines,
    keymap.of(KEYS),
    EditorView.contentAttributes.of({ "aria-label": label }),
  ];
}

export function forText(name: string): Extension {
  return [
    lineNumbers(),
    history(),
    bracketMatching(),
    closeBrackets(),
    keymap.of([...closeBracketsKeymap, ...historyKeymap, ...lintKeymap]),
    common(name),
  ];
}

export function forSource(name: string): Extension {
  return [
    lintGutter(),
    forText(name),
    EditorView.lineWrapping,
    highlighting,
    languageService(name),
    // A statement ends at Enter, which must not turn the `n` before it into `norm`.
    autocompletion({ selectOnOpen: false, icons: false }),
  ];
}

export function forListing(label: string): Extension {
  const withoutKeyboard = EditorView.contentAttributes.of({ inputmode: "none" });
  return [EditorState.readOnly.of(true), withoutKeyboard, highlighting, common(label)];
}
