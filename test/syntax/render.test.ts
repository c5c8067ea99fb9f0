import picocolors from "picocolors";
import { expect, test } from "vitest";
import { renderDiagnostic } from "../../src/cli/print-diagnostics.js";
import { error } from "../../src/syntax/diagnostic.js";

/** Renders an error about the text between `«` and `»`. */
function render(marked: string, message = "wrong"): string[] {
  const source = { name: "m.qla", text: marked.replace(/[«»]/g, "") };
  const span = { source, start: marked.indexOf("«"), end: marked.indexOf("»") - 1 };
  const diagnostic = error("some-code", message, span, "mend it");
  return renderDiagnostic(diagnostic, picocolors.createColors(false)).split("\n");
}

test("a diagnostic shows its place, its line, carets and the hint", () => {
  expect(render("var x\r\nx <= «widht»\r\n")).toEqual([
    "m.qla:2:6: error[some-code]: wrong",
    "  2 | x <= widht",
    "    |      ^^^^^",
    "  hint: mend it",
  ]);
});

test.each([
  ["tabs", "\t«x»", "    x", "    ^"],
  ["wide characters", "变量 + «变»", "变量 + 变", "       ^^"],
  ["combining marks and astral letters", "e\u0301𝑥 «y»", "e\u0301𝑥 y", "   ^"],
  ["control characters", "\x1b[2J\u202e«x»", "\ufffd[2J\ufffdx", "     ^"],
  ["an empty span at the end", "x +«»", "x +", "   ^"],
  ["a span over several lines", "a «b\nc»", "a b", "  ^"],
])("carets line up with %s", (_, marked, line, carets) => {
  expect(render(marked).slice(1, 3)).toEqual([`  1 | ${line}`, `    | ${carets}`]);
});

test("a long line is cut around the fault", () => {
  const [, line, carets] = render(`${"1, ".repeat(5000)}«x»${", 2".repeat(5000)}`);
  expect(line).toMatch(/^ {2}1 \| ….{100}…$/);
  expect(carets.indexOf("^")).toBe(line.indexOf("x"));
});

test("a message cannot send commands to the terminal", () => {
  expect(render("«x»", "\x1b]0;title\x07").join("")).not.toMatch(/\p{Cc}/u);
});
