import { EmbeddedActionsParser, type IToken, type ParserMethod, type TokenType } from "chevrotain";
import type { Expression, Name } from "./ast.js";
import { vocabulary } from "./lexer.js";
import { MAX_HEIGHT, MAX_NESTING, refuseHeight, refuseNesting } from "./limits.js";
import type { SourceFile, Span } from "./source.js";
import * as t from "./tokens.js";

export type Rule<Result = Expression> = ParserMethod<[], Result>;

/** Operands with the operator tokens between them. `starts` and `ends` include parentheses. */
export interface Chain {
  readonly operands: Expression[];
  readonly operators: IToken[];
  readonly starts: number[];
  readonly ends: number[];
}

export function nameOf(token: IToken, source: SourceFile): Name {
  const span = { source, start: token.startOffset, end: t.endOf(token) };
  // An accented letter is the same name whether it was typed as one code point or as two.
  return { kind: "name", name: token.image.normalize(), span };
}

/** What the grammar rules share: spans, operator chains and the nesting limit. */
export abstract class BaseParser extends EmbeddedActionsParser {
  protected source: SourceFile = { name: "", text: "" };
  protected nesting = 0;

  /** Validation costs start-up time, so only a test asks for it. */
  constructor({ validate }: { validate: boolean }) {
    super(vocabulary, {
      maxLookahead: 1,
      skipValidations: !validate,
      // A message says only what was expected; mistakes.ts words the rest.
      errorMessageProvider: {
        buildMismatchTokenMessage: ({ expected }) =>
          expected.LABEL ? `\`${expected.LABEL}\`` : `a ${expected.name.toLowerCase()}`,
        buildNoViableAltMessage: ({ customUserDescription }) =>
          customUserDescription ?? "an expression",
        buildEarlyExitMessage: ({ expectedIterationPaths, customUserDescription }) =>
          customUserDescription ??
          (expectedIterationPaths.length <= 2 ? "a name" : "an expression"),
        buildNotAllInputParsedMessage: () => "a statement",
      },
    });
  }

  protected get nextOffset(): number {
    return this.LA(1).startOffset;
  }

  protected spanFrom(start: number): Span {
    return { source: this.source, start, end: t.endOf(this.LA(0)) };
  }

  protected spanOf(token: IToken): Span {
    return { source: this.source, start: token.startOffset, end: t.endOf(token) };
  }

  protected name(occurrence = 0): Name {
    return nameOf(this.consume(occurrence, t.Name), this.source);
  }

  /** Call before a rule recurses, and lower `nesting` after it. */
  protected descend(): void {
    if (++this.nesting > MAX_NESTING + 1) refuseNesting(this.spanOf(this.LA(0)));
  }

  /** Call in a loop that stacks nodes, so that a huge tower is refused before it is built. */
  protected checkStacked(count: number): void {
    if (count > MAX_HEIGHT) refuseHeight(this.spanOf(this.LA(0)));
  }

  /** `item { "," item }` */
  protected commaSeparated<Item>(item: () => Item): Item[] {
    const items: Item[] = [];
    this.AT_LEAST_ONE_SEP({ SEP: t.Comma, DEF: () => items.push(item()) });
    return items;
  }

  /** `[ item { "," item } ]` */
  protected optionalCommaSeparated<Item>(item: () => Item): Item[] {
    const items: Item[] = [];
    this.MANY_SEP({ SEP: t.Comma, DEF: () => items.push(item()) });
    return items;
  }

  /** `{ operator operand }` after a first operand, in a loop however long the chain is. */
  protected chainAfter(
    first: Expression,
    start: number,
    operator: TokenType,
    operand: Rule,
  ): Chain | undefined {
    let chain: Chain | undefined;
    this.MANY(() => {
      chain ??= { operands: [first], operators: [], starts: [start], ends: [t.endOf(this.LA(0))] };
      chain.operators.push(this.CONSUME(operator));
      chain.starts.push(this.nextOffset);
      chain.operands.push(this.SUBRULE1(operand));
      chain.ends.push(t.endOf(this.LA(0)));
    });
    return this.RECORDING_PHASE ? undefined : chain;
  }

  /** The rule `operand { operator operand }`. Operands are named late, as rules are cyclic. */
  protected chainRule(
    name: string,
    operator: TokenType,
    operand: () => Rule,
    build: (chain: Chain, span: Span) => Expression,
  ): Rule {
    return this.RULE(name, () => {
      const start = this.nextOffset;
      const first = this.SUBRULE(operand());
      const chain = this.chainAfter(first, start, operator, operand());
      return chain ? build(chain, this.spanFrom(start)) : first;
    });
  }
}
