// The Prettier plugin, `qlac/prettier`.
import type { Plugin, Printer } from "prettier";
import { hasIgnorePragma, hasPragma, insertPragma } from "./editor/format/pragma.js";
import { withRangeFormatted } from "./editor/format/range.js";
import { printFile } from "./editor/format/statements.js";
import type { Statement } from "./syntax/ast.js";
import { DiagnosticError } from "./syntax/diagnostic.js";
import { parse } from "./syntax/parse.js";
import { positionAt } from "./syntax/source.js";

interface File {
  readonly text: string;
  readonly statements: readonly Statement[];
}

function parseFile(text: string, { filepath }: { filepath?: string }): File {
  const source = { name: filepath ?? "model.qla", text };
  const { statements, diagnostics } = parse(source);
  if (diagnostics.length === 0) return { text, statements };
  const [{ message, span }] = diagnostics;
  const start = positionAt(source, span?.start ?? 0);
  // Prettier shows the source line for an error that has a `loc`.
  throw Object.assign(new DiagnosticError(diagnostics), {
    name: "SyntaxError",
    message: `${message} (${start.line}:${start.column})`,
    loc: { start },
  });
}

const printer: Printer<File> = {
  print: ({ node }) => printFile(node.text, node.statements),
  // The printer walks the tree and places the comments itself.
  getVisitorKeys: () => [],
  insertPragma,
};

export const languages: Plugin["languages"] = [
  { name: "QLA", parsers: ["qla"], extensions: [".qla"], vscodeLanguageIds: ["qla"] },
];

export const parsers: Plugin["parsers"] = {
  qla: {
    astFormat: "qla",
    preprocess: withRangeFormatted,
    parse: parseFile,
    hasPragma,
    hasIgnorePragma,
    locStart: () => 0,
    locEnd: ({ text }: File) => text.length,
  },
};

export const printers: Plugin["printers"] = { qla: printer };

export default { languages, parsers, printers } satisfies Plugin as Plugin;
