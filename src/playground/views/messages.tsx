import { createContext, type ComponentChildren, type JSX } from "preact";
import { useContext } from "preact/hooks";
import type { ReportedDiagnostic } from "../../solve/result.js";
import { forThePage } from "./wording.js";

/** Puts the cursor at a place in the source. */
export const Reveal = createContext<(file: string, line: number, column?: number) => void>(
  () => {},
);

const MOST_MESSAGES = 50;

export function PlaceLink(props: { file: string; line: number; column?: number }): JSX.Element {
  const { file, line, column } = props;
  const reveal = useContext(Reveal);
  return (
    <button class="link" onClick={() => reveal(file, line, column)}>
      {file}:{line}
    </button>
  );
}

/** What a message has between backticks is code. */
function withCode(text: string): ComponentChildren {
  return text.split(/`([^`]*)`/).map((part, k) => (k % 2 === 1 ? <code>{part}</code> : part));
}

export function Messages({ list = [] }: { list?: readonly ReportedDiagnostic[] }): JSX.Element {
  const shown = list.slice(0, MOST_MESSAGES).map(forThePage);
  return (
    <ul class="messages">
      {shown.map(({ severity, message, hint, file, line, column }) => (
        <li class={severity}>
          <b>{severity}</b>{" "}
          {file !== undefined && line !== undefined && <PlaceLink {...{ file, line, column }} />}{" "}
          {withCode(message)}
          {hint && <div class="hint">{withCode(hint)}</div>}
        </li>
      ))}
      {list.length > MOST_MESSAGES && <li>and {list.length - MOST_MESSAGES} more</li>}
    </ul>
  );
}

export function Empty({ children }: { children: ComponentChildren }): JSX.Element {
  return <p class="empty">{children}</p>;
}
