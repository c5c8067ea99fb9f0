import type { Doc } from "prettier";
import { builders, utils } from "prettier/doc";
import type * as ast from "../../syntax/ast.js";
import { Cursor, newLine, printComments, type Gap } from "./cursor.js";
import { ExpressionPrinter } from "./expressions.js";
import { filled, hugged } from "./lists.js";

const { group, hardline, ifBreak, indent, join, line } = builders;

const asksToBeIgnored = ({ comments }: Gap): boolean =>
  /^#\s*prettier-ignore\s*$/.test(comments.at(-1)?.text ?? "");

/** The gap without blank lines at its start. */
function tightened({ comments: [first, ...others], lineEnds }: Gap): Gap {
  if (!first) return { comments: [], lineEnds: Math.min(lineEnds, 1) };
  const lineEndsBefore = Math.min(first.lineEndsBefore, 1);
  return { comments: [{ ...first, lineEndsBefore }, ...others], lineEnds };
}

class StatementPrinter {
  private readonly expressions: ExpressionPrinter;

  constructor(private readonly cursor: Cursor) {
    this.expressions = new ExpressionPrinter(cursor);
  }

  file(statements: readonly ast.Statement[]): Doc {
    const gap = this.cursor.takeGap();
    const header = gap.comments.map(({ text, lineEndsBefore }, position) =>
      position === 0 ? text : [newLine(lineEndsBefore), text],
    );
    if (statements.length === 0) return header.length > 0 ? [header, hardline] : "";
    const start = header.length > 0 ? [header, newLine(gap.lineEnds)] : [];
    return [start, this.sequence(statements, gap), hardline];
  }

  /** Statements that the author joined by `;` stay on one line while they fit. */
  private sequence(statements: readonly ast.Statement[], gapBefore: Gap): Doc {
    const parts: Doc[] = [];
    let gap = gapBefore;
    let sameLine: Doc[] = [];
    statements.forEach((statement, position) => {
      sameLine.push(asksToBeIgnored(gap) ? this.untouched(statement) : this.print(statement));
      gap = this.cursor.takeGap();
      const isLast = position === statements.length - 1;
      if (gap.lineEnds === 0 && !isLast) return;
      parts.push(group(join([ifBreak("", ";"), line], sameLine)), printComments(gap.comments));
      if (!isLast) parts.push(newLine(gap.lineEnds));
      sameLine = [];
    });
    return parts;
  }

  private untouched({ span }: ast.Statement): Doc {
    return utils.replaceEndOfLine(this.cursor.takeUpTo(span.end));
  }

  private print(statement: ast.Statement): Doc {
    const { cursor, expressions } = this;
    switch (statement.kind) {
      case "param":
        return [cursor.token(), " ", this.names(statement.names), this.definition(statement.value)];
      case "set":
      case "let":
        return [cursor.token(), cursor.token(" "), this.definition(statement.value)];
      case "def": {
        const head = [cursor.token(), cursor.token(" ")];
        const parameters = hugged(cursor, () => this.names(statement.parameters));
        return [head, parameters, this.definition(statement.body)];
      }
      case "var":
        return this.variables(statement);
      case "import":
        return [cursor.token(), cursor.token(" ")];
      case "constraint":
        return group([this.condition(statement), this.over(statement.over)]);
      case "objective":
        return group([
          cursor.token(),
          " ",
          expressions.print(statement.value),
          this.over(statement.over),
        ]);
      case "forall":
        return this.block(statement);
      case "broken":
        return this.untouched(statement);
    }
  }

  private names(names: readonly ast.Name[]): Doc {
    return indent(filled(this.cursor, names, () => this.cursor.token()));
  }

  private definition(value: ast.Expression | undefined): Doc {
    return value ? [this.cursor.token(" "), this.expressions.body(value)] : "";
  }

  private variables({ variables, type, set }: ast.VarStatement): Doc {
    const { cursor, expressions } = this;
    const declared = ({ dimensions }: ast.VariableDeclaration): Doc => [
      cursor.token(),
      dimensions.length > 0 ? expressions.indices(dimensions) : "",
    ];
    return [
      [cursor.token(), " ", indent(filled(cursor, variables, declared))],
      type ? cursor.token(" ") : "",
      set ? expressions.afterWord(set) : "",
    ];
  }

  private condition({ label, condition }: ast.ConstraintStatement): Doc {
    const { cursor, expressions } = this;
    if (!label) return expressions.print(condition);
    return [
      cursor.token(),
      cursor.token(),
      expressions.body(condition, condition.kind === "quantifier"),
    ];
  }

  private over(binders: ast.Binders | undefined): Doc {
    return binders ? indent([this.cursor.gap(line, true), this.expressions.binders(binders)]) : "";
  }

  /** A block that the author wrote on one line stays there while it fits. */
  private block({ label, binders, body }: ast.ForallStatement): Doc {
    const { cursor } = this;
    const prefix = label ? [cursor.token(), cursor.token(), cursor.gap(" ")] : [];
    const header = [prefix, this.expressions.header(binders), cursor.gap(" "), cursor.token()];
    const gap = tightened(cursor.takeGap());
    const comments = printComments(gap.comments);
    const start = gap.lineEnds > 0 ? newLine(gap.lineEnds) : line;
    const inside = body.length > 0 ? [comments, start, this.sequence(body, gap)] : comments;
    return [header, group([indent(inside), inside.length > 0 ? line : "", cursor.token()])];
  }
}

export function printFile(text: string, statements: readonly ast.Statement[]): Doc {
  return new StatementPrinter(new Cursor(text)).file(statements);
}
