import type { Doc } from "prettier";
import { builders, utils } from "prettier/doc";
import type * as ast from "../../syntax/ast.js";
import { expressionsOf } from "../../syntax/walk.js";
import { Cursor, newLine, printComments, type Gap } from "./cursor.js";
import { ExpressionPrinter } from "./expressions.js";
import { filled, hugged } from "./lists.js";

const { group, hardline, ifBreak, indent, join, line } = builders;

type Declaration = Extract<ast.Statement, { declared: unknown }>;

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
    const { cursor } = this;
    switch (statement.kind) {
      case "param":
      case "set":
      case "var":
      case "let":
        return this.declaration(statement);
      case "def": {
        const head = [cursor.token(), cursor.token(" ")];
        const parameters = hugged(cursor, () => this.names(statement.parameters));
        return [head, parameters, this.definition(statement.body)];
      }
      case "import":
        return [cursor.token(), cursor.token(" ")];
      case "constraint":
        return group([this.condition(statement), this.over(statement.over)]);
      case "objective":
        return this.objective(statement);
      case "forall":
        return this.block(statement);
      case "broken":
        return this.untouched(statement);
    }
  }

  private names(names: readonly ast.Name[]): Doc {
    return indent(filled(this.cursor, names, () => this.cursor.token()));
  }

  private definition(value: ast.Expression): Doc {
    return [this.cursor.token(" "), this.expressions.body(value)];
  }

  /** What follows the names is printed in the order in which it was written. */
  private declaration(statement: Declaration): Doc {
    const { cursor, expressions } = this;
    const declared = ({ dimensions }: ast.Declared): Doc => [
      cursor.token(),
      dimensions ? expressions.dimensions(dimensions) : "",
    ];
    const parts = [cursor.token(), " ", indent(filled(cursor, statement.declared, declared))];
    const namesEnd = statement.declared.at(-1)!.span.end;
    const clauses = expressionsOf(statement)
      .filter(({ span }) => span.start >= namesEnd)
      .sort((one, other) => one.span.start - other.span.start);
    while (cursor.nextOffset < statement.span.end) {
      const word = cursor.nextText;
      if (word === "integer" || word === "binary") parts.push(cursor.token(" "));
      else if (word === ",") parts.push(cursor.token());
      else if (word.startsWith("=")) parts.push(this.definition(clauses.shift()!));
      else parts.push(expressions.afterWord(clauses.shift()!));
    }
    return parts;
  }

  private objective({ goals }: ast.ObjectiveStatement): Doc {
    const { cursor, expressions } = this;
    const goal = ({ value, over }: ast.Goal): Doc =>
      group([cursor.token(), " ", expressions.print(value), this.over(over)]);
    const parts = [goal(goals[0])];
    for (const later of goals.slice(1)) {
      const { operator, gap } = cursor.infix({ doc: line, kept: true });
      parts.push(indent([gap, operator, " ", goal(later)]));
    }
    return group(parts);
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
