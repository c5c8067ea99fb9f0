import { SymbolKind, type DocumentSymbol } from "vscode-languageserver";
import type { Name, Statement } from "../../syntax/ast.js";
import { rangeOf } from "./places.js";

const KINDS = {
  param: SymbolKind.Constant,
  var: SymbolKind.Variable,
  set: SymbolKind.Enum,
  let: SymbolKind.Field,
};

function entriesOf(statement: Statement): DocumentSymbol[] {
  const range = rangeOf(statement.span);
  const entry = (
    { name, span }: Name,
    kind: SymbolKind,
    children?: DocumentSymbol[],
  ): DocumentSymbol => ({ name, kind, range, selectionRange: rangeOf(span), children });
  switch (statement.kind) {
    case "param":
    case "var":
    case "set":
    case "let":
      return statement.declared.map(({ name }) => entry(name, KINDS[statement.kind]));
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
      return statement.goals.map(({ sense, span }) => {
        const range = rangeOf(span);
        return { name: sense, kind: SymbolKind.Operator, range, selectionRange: range };
      });
    case "import":
      return [];
  }
}

/** The declarations, the labelled constraints and the objective. */
export function outline(statements: readonly Statement[]): DocumentSymbol[] {
  return statements.flatMap(entriesOf);
}
