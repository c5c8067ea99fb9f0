import type { Doc } from "prettier";
import { builders } from "prettier/doc";
import type * as ast from "../../syntax/ast.js";
import type { Cursor } from "./cursor.js";
import { bracketed, commaSeparated, filled, hugged } from "./lists.js";

const { fill, group, indent, line, softline } = builders;

/** A short product stays on one line, since `2*` at the end of a line reads badly. */
const LONGEST_UNBROKEN_PRODUCT = 3;
/** Rows as short as this, such as points or edges, may share a line. */
const LONGEST_POINT = 3;

const isAtom = (node: ast.Expression): boolean =>
  node.kind === "negation" ? isAtom(node.operand) : ["number", "name", "text"].includes(node.kind);

const isPoint = (node: ast.Expression): boolean =>
  node.kind === "array" && node.entries.length <= LONGEST_POINT && node.entries.every(isAtom);

function standBelowEachOther(rows: readonly ast.Expression[]): boolean {
  return rows
    .slice(1)
    .every(({ span }, previous) =>
      span.source.text.slice(rows[previous].span.end, span.start).includes("\n"),
    );
}

const hasBrackets = ({ span, binders }: ast.Comprehension): boolean => span.end > binders.span.end;

/** Outside brackets a line may end only after an operator or a comma, or before a logical word. */
export class ExpressionPrinter {
  constructor(private readonly cursor: Cursor) {}

  /** If the node starts a line whenever it breaks, its further lines need no indentation. */
  print(node: ast.Expression, startsLine = false): Doc {
    // Parentheses and unary plus signs are the tokens before a node that the tree leaves out.
    const { cursor } = this;
    const signs: Doc[] = [];
    while (cursor.nextOffset < node.span.start && cursor.nextText === "+")
      signs.push(cursor.token());
    const printed =
      cursor.nextOffset < node.span.start
        ? bracketed(cursor, () => this.print(node, true))
        : this.printBare(node, startsLine ? (doc): Doc => doc : indent);
    return signs.length > 0 ? [signs, printed] : printed;
  }

  /** What follows `=` or `:`. Brackets open on the same line; the rest moves down as a whole. */
  body(node: ast.Expression, staysOnLine = this.isInBrackets(node)): Doc {
    const { comments, lineEnds } = this.cursor.peekGap();
    if (staysOnLine && comments.length + lineEnds === 0) return [" ", this.print(node)];
    return group(indent([this.cursor.gap(line, true), this.print(node, true)]));
  }

  /** A keyword and the binders after it. */
  binders({ bindings, where }: ast.Binders, hang: (doc: Doc) => Doc = indent): Doc {
    const { cursor } = this;
    const keyword = [cursor.token(), hang(cursor.gap(" "))];
    const list = filled(cursor, bindings, (binding) => this.binding(binding));
    return group([keyword, hang([list, this.filter(where)])]);
  }

  /** The brackets after a declared name. */
  dimensions({ bindings, where }: ast.Binders): Doc {
    return hugged(this.cursor, () =>
      group(
        indent([
          filled(this.cursor, bindings, (binding) => this.binding(binding)),
          this.filter(where),
        ]),
      ),
    );
  }

  private binding({ indices, set }: ast.Binding): Doc {
    if (indices.length === 0) return this.print(set);
    const { cursor } = this;
    const names = (): Doc => filled(cursor, indices, () => cursor.token());
    return [indices.length > 1 ? hugged(cursor, names) : names(), this.afterWord(set)];
  }

  private filter(where: ast.Expression | undefined): Doc {
    const { cursor } = this;
    return where
      ? [cursor.gap(line, true), cursor.token(), indent(cursor.gap(" ")), this.print(where)]
      : [];
  }

  /** Binders with a body below them; their own further lines stand deeper than the body. */
  header(binders: ast.Binders): Doc {
    return this.binders(binders, (doc) => indent(indent(doc)));
  }

  /** A word such as `in`, and the node after it. */
  afterWord(node: ast.Expression): Doc {
    return [this.cursor.token(" "), indent(this.cursor.gap(" ")), this.print(node)];
  }

  /** Subscripts and sizes, which break only between each other. */
  private indices(indices: readonly ast.Expression[]): Doc {
    return hugged(this.cursor, () =>
      indent(filled(this.cursor, indices, (index) => this.print(index))),
    );
  }

  private isInBrackets({ kind, span }: ast.Expression): boolean {
    const isInParentheses = this.cursor.nextOffset < span.start && this.cursor.nextText === "(";
    return (
      isInParentheses ||
      ["array", "comprehension", "keyed"].includes(kind) ||
      this.cursor.nextText === "{"
    );
  }

  private printBare(node: ast.Expression, hang: (doc: Doc) => Doc): Doc {
    const { cursor } = this;
    switch (node.kind) {
      case "number":
      case "boolean":
      case "text":
      case "name":
        return cursor.token();
      case "array":
        return this.list(node.entries);
      case "tuple":
        return this.indices(node.entries);
      case "set":
        return this.braces(node.entries, node.binders, (entry) => this.print(entry));
      case "keyed":
        return this.braces(node.entries, node.binders, ({ key, value }) => [
          this.print(key),
          cursor.token(),
          indent(cursor.gap(" ")),
          this.print(value),
        ]);
      case "conditional":
        return this.conditional(node, hang);
      case "comprehension":
        return hasBrackets(node)
          ? bracketed(cursor, () => this.comprehension(node))
          : this.comprehension(node);
      case "index":
        return [this.print(node.target), this.indices(node.indices)];
      case "call":
        return [cursor.token(), this.list(node.args)];
      case "power":
        return [this.print(node.base), cursor.token(), this.print(node.exponent)];
      case "negation":
        return [cursor.token(), this.print(node.operand)];
      case "not": {
        const space = cursor.nextText === "not" ? " " : "";
        return [cursor.token(), indent(cursor.gap(space)), this.print(node.operand)];
      }
      case "product":
        return this.chain(
          node.operands,
          "",
          node.operands.length > LONGEST_UNBROKEN_PRODUCT ? softline : "",
          hang,
        );
      case "sum":
        return this.chain(node.operands, " ", line, hang);
      case "comparison":
        return this.chain(node.operands, " ", line, indent);
      case "range":
        return this.range(node);
      case "membership":
        return [this.print(node.element), this.afterWord(node.set)];
      case "logical":
        return this.logical(node, hang);
      case "quantifier":
        return [this.header(node.binders), cursor.token(), this.body(node.body)];
    }
  }

  /** Numbers and points fill their lines. The rows of a table stay below each other if they were. */
  private list(entries: readonly ast.Expression[]): Doc {
    const { cursor } = this;
    if (entries.length === 0) return bracketed(cursor, undefined);
    if (entries.every(isAtom) || (entries.every(isPoint) && !standBelowEachOther(entries)))
      return bracketed(cursor, () => filled(cursor, entries, (entry) => this.print(entry)));
    const kept = entries.every(({ kind }) => kind === "array");
    const print = (entry: ast.Expression): Doc => this.print(entry, entries.length === 1);
    return bracketed(
      cursor,
      () => commaSeparated(cursor, entries, print, { doc: line, kept }),
      kept,
    );
  }

  /** Entries that the author put below each other stay so. */
  private braces<Entry>(
    entries: readonly Entry[],
    binders: ast.Binders | undefined,
    print: (entry: Entry) => Doc,
  ): Doc {
    const { cursor } = this;
    if (entries.length === 0) return bracketed(cursor, undefined);
    if (binders) {
      return bracketed(cursor, () =>
        group([print(entries[0]), cursor.gap(line), this.binders(binders)]),
      );
    }
    const kept = { doc: line, kept: true };
    return bracketed(cursor, () => fill(commaSeparated(cursor, entries, print, kept)), true);
  }

  /** All on one line, or `then` and `else` each at the start of one. */
  private conditional(node: ast.Conditional, hang: (doc: Doc) => Doc): Doc {
    const { cursor } = this;
    const parts = [cursor.token(), indent(cursor.gap(" ")), this.print(node.condition)];
    for (const branch of [node.consequent, node.alternative]) {
      const { operator, gap } = cursor.infix({ doc: line, kept: true });
      parts.push(hang([gap, operator, " ", this.print(branch, branch.kind === "conditional")]));
    }
    return group(parts);
  }

  private comprehension({ body, binders }: ast.Comprehension): Doc {
    return group([this.print(body, true), this.cursor.gap(line), this.binders(binders)]);
  }

  /** Each operand goes on the line of the one before it if it fits there. */
  private chain(
    [first, ...others]: readonly ast.Expression[],
    space: string,
    doc: Doc,
    hang: (doc: Doc) => Doc,
  ): Doc {
    const parts = [this.print(first)];
    for (const operand of others) {
      const { operator, gap } = this.cursor.infix({ doc });
      const printed = this.print(operand);
      parts.push(space + operator, gap === "" ? printed : group(hang([gap, printed])));
    }
    return parts;
  }

  private range({ from, to, span }: ast.Range): Doc {
    const first = this.print(from);
    // `1. .. 3` must not become `1...3`, which is `1 .. .3`.
    const { text } = span.source;
    const space = text[from.span.end - 1] === "." || text[to.span.start] === "." ? " " : "";
    return [first, this.cursor.token(space), indent(this.cursor.gap(space)), this.print(to)];
  }

  /** All on one line, or each operand on its own, after its operator. */
  private logical({ operands: [first, ...others] }: ast.Logical, hang: (doc: Doc) => Doc): Doc {
    const parts = [this.print(first)];
    for (const operand of others) {
      const { operator, gap } = this.cursor.infix({ doc: line, kept: true });
      parts.push(hang([gap, operator, " ", this.print(operand)]));
    }
    return group(parts);
  }
}
