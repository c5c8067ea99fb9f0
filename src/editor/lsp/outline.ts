import { SymbolKind, type DocumentSymbol } from "vscode-languageserver";
import type { Name, Statement } from "../../syntax/ast.js";
import { rangeOf } from "./places.js";

function entriesOf(statement: Statement): DocumentSymbol[] {
  const range = rangeOf(statement.span);
  const entry = (
    { name, span }: Name,
    kind: SymbolKind,
    children?: DocumentSymbol[],
  ): DocumentSymbol => ({ name, kind, range, selectionRange: rangeOf(span), children });
  switch (statement.kind) {
    case "param":
      return statement.names.map((name) => entry(name, SymbolKind.Constant));
    case "var":
      return statement.variables.map(({ name }) => entry(name, SymbolKind.Variable));
    case "set":
      return [entry(statement.name, SymbolKind.Enum)];
    case "let":
      return [entry(statement.name, SymbolKind.Field)];
    case "def":
      return [entry(statement.name, SymbolKind.Function)];
    case "broken":
      return statement.declares.map((name) => entry(name, SymbolKind.Variable));
    case "constraint":
      return statement.label ? [entry(statement.label, SymbolKind.Boolean)] : [];
    case "forall": {
      const children = outline(statement.body);
      return statement.label ? [entry(statement.label, SymbolKind.Namespace, children)] : children;
    }
    case "objective":
      return [{ name: statement.sense, kind: SymbolKind.Operator, range, selectionRange: range }];
    case "import":
      return [];
  }
}

/** The declarations, the labelled constraints and the objective. */
export function outline(statements: readonly Statement[]): DocumentSymbol[] {
  return statements.flatMap(entriesOf);
}
