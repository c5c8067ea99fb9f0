import type { IOrAlt, IToken, TokenType } from "chevrotain";
import type { Binders, Binding, Expression, Name } from "./ast.js";
import { BaseParser, nameOf, type Rule } from "./base-parser.js";
import { closers } from "./layout.js";
import * as nodes from "./nodes.js";
import * as t from "./tokens.js";

/** The rules for expressions, conditions and sets, from the loosest binding to the tightest. */
export abstract class ExpressionParser extends BaseParser {
  protected readonly expression: Rule = this.RULE("expression", (): Expression => {
    const lone = this.loneOperand();
    if (lone) return lone;
    this.descend();
    const start = this.nextOffset;
    const first = this.SUBRULE(this.implication);
    const chain = this.chainAfter(first, start, t.Iff, this.implication);
    this.nesting--;
    return chain ? nodes.leftToRight(chain, this.spanFrom(start)) : first;
  });

  private readonly implication: Rule = this.chainRule(
    "implication",
    t.Implies,
    () => this.disjunction,
    nodes.implicationNode,
  );

  private readonly disjunction: Rule = this.chainRule(
    "disjunction",
    t.OrOperator,
    () => this.conjunction,
    nodes.leftToRight,
  );

  private readonly conjunction: Rule = this.chainRule(
    "conjunction",
    t.And,
    () => this.negation,
    nodes.leftToRight,
  );

  private readonly negatable: IOrAlt<Expression>[] = [
    { ALT: () => this.SUBRULE(this.comparison) },
    { ALT: () => this.SUBRULE(this.quantifier) },
  ];

  private readonly negation: Rule = this.RULE("negation", (): Expression => {
    const nots = this.prefixes(t.Not);
    return this.applyPrefixes(nots, this.OR(this.negatable));
  });

  private readonly quantifier: Rule = this.RULE("quantifier", (): Expression => {
    const { tokenType, startOffset } = this.CONSUME(t.QuantifierWord);
    const binders = this.SUBRULE(this.binders);
    this.CONSUME(t.Colon);
    const body = this.SUBRULE(this.expression);
    const quantifier = tokenType === t.Forall ? "forall" : "exists";
    return { kind: "quantifier", quantifier, binders, body, span: this.spanFrom(startOffset) };
  });

  private readonly comparison: Rule = this.RULE("comparison", (): Expression => {
    const start = this.nextOffset;
    const element = this.SUBRULE(this.range);
    return this.OR<Expression>([
      {
        ALT: () => {
          this.CONSUME(t.In);
          const set = this.SUBRULE2(this.range);
          return { kind: "membership", element, set, span: this.spanFrom(start) };
        },
      },
      {
        ALT: () => {
          const chain = this.chainAfter(element, start, t.ComparisonOperator, this.range);
          return chain ? nodes.comparisonNode(chain, this.spanFrom(start)) : element;
        },
      },
    ]);
  });

  protected readonly range: Rule = this.RULE("range", (): Expression => {
    const start = this.nextOffset;
    const from = this.SUBRULE(this.sum);
    const to = this.optionalAfter(t.Dots, this.sum);
    return to ? { kind: "range", from, to, span: this.spanFrom(start) } : from;
  });

  private readonly sum: Rule = this.chainRule("sum", t.Sign, () => this.product, nodes.sumNode);

  private readonly product: Rule = this.chainRule(
    "product",
    t.ProductOperator,
    () => this.factor,
    nodes.productNode,
  );

  private readonly factor: Rule = this.RULE("factor", (): Expression => {
    const signs = this.prefixes(t.Sign);
    const start = this.nextOffset;
    let value = this.SUBRULE(this.primary);
    let stacked = 0;
    this.MANY1(() => {
      this.checkStacked(++stacked);
      const opener = this.LA(1);
      const indices = this.SUBRULE(this.indices);
      value = this.ACTION(() => nodes.indexNode(value, indices, opener, this.spanFrom(start)));
    });
    this.OPTION(() => {
      this.CONSUME(t.Caret);
      this.descend();
      const exponent = this.SUBRULE(this.factor);
      this.nesting--;
      value = { kind: "power", base: value, exponent, span: this.spanFrom(start) };
    });
    return this.applyPrefixes(signs, value);
  });

  private readonly primaries: IOrAlt<Expression>[] = [
    { ALT: () => this.number(this.CONSUME(t.Numeral)) },
    { ALT: () => this.truth(this.CONSUME(t.Truth)) },
    { ALT: () => this.text(this.CONSUME(t.Quoted)) },
    { ALT: () => this.nameOrCall() },
    { ALT: () => this.parenthesized() },
    { ALT: () => this.SUBRULE(this.array) },
    { ALT: () => this.SUBRULE(this.braces) },
    { ALT: () => this.SUBRULE(this.conditional) },
  ];

  private readonly primary: Rule = this.RULE("primary", () => this.OR(this.primaries));

  private readonly array: Rule = this.RULE("array", (): Expression => {
    const { startOffset } = this.CONSUME(t.OpenBracket);
    const entries = this.OPTION(() => this.SUBRULE(this.entries)) ?? [];
    this.CONSUME(t.CloseBracket);
    const span = this.spanFrom(startOffset);
    return Array.isArray(entries) ? { kind: "array", entries, span } : { ...entries, span };
  });

  /** A set, or an array by key. */
  private readonly braces: Rule = this.RULE("braces", (): Expression => {
    const { startOffset } = this.CONSUME(t.OpenBrace);
    const entries = this.optionalCommaSeparated((): nodes.BracedEntry => {
      const key = this.SUBRULE(this.expression);
      return { key, value: this.optionalAfter(t.Colon, this.expression) };
    });
    const binders = this.OPTION({
      GATE: () => entries.length === 1,
      DEF: () => {
        this.CONSUME(t.For);
        return this.SUBRULE(this.binders);
      },
    });
    this.CONSUME(t.CloseBrace);
    return this.ACTION(() => nodes.bracedNode(entries, binders, this.spanFrom(startOffset)));
  });

  private readonly conditional: Rule = this.RULE("conditional", (): Expression => {
    const { startOffset } = this.CONSUME(t.If);
    const condition = this.SUBRULE(this.expression);
    this.CONSUME(t.Then);
    const consequent = this.SUBRULE1(this.expression);
    this.CONSUME(t.Else);
    const alternative = this.SUBRULE2(this.expression);
    const span = this.spanFrom(startOffset);
    return { kind: "conditional", condition, consequent, alternative, span };
  });

  /** A list, or one comprehension. */
  private readonly entries: Rule<Expression[] | Expression> = this.RULE("entries", () => {
    const start = this.nextOffset;
    const body = this.SUBRULE(this.expression);
    return this.OR<Expression[] | Expression>([
      {
        ALT: () => {
          this.CONSUME(t.For);
          const binders = this.SUBRULE(this.binders);
          return { kind: "comprehension", body, binders, span: this.spanFrom(start) };
        },
      },
      {
        ALT: () => {
          const entries = [body];
          this.MANY(() => {
            this.CONSUME(t.Comma);
            entries.push(this.SUBRULE1(this.expression));
          });
          return entries;
        },
      },
    ]);
  });

  private readonly indices: Rule<Expression[]> = this.RULE("indices", () => {
    this.CONSUME(t.OpenBracket);
    const indices = this.commaSeparated(() => this.SUBRULE(this.expression));
    this.CONSUME(t.CloseBracket);
    return indices;
  });

  protected readonly binders: Rule<Binders> = this.RULE("binders", () => {
    const start = this.nextOffset;
    const bindings = this.commaSeparated(() => this.SUBRULE(this.binding));
    const where = this.optionalAfter(t.Where, this.expression);
    return { bindings, where, span: this.spanFrom(start) };
  });

  protected readonly binding: Rule<Binding> = this.RULE("binding", () => {
    const indices = this.OR<Name[]>([
      { ALT: () => [this.name()] },
      { ALT: () => this.SUBRULE(this.pattern) },
    ]);
    this.CONSUME(t.In);
    return { indices, set: this.SUBRULE(this.range) };
  });

  private readonly pattern: Rule<Name[]> = this.RULE("pattern", () => {
    this.CONSUME(t.OpenParen);
    const names = [this.name()];
    this.AT_LEAST_ONE({
      DEF: () => {
        this.CONSUME(t.Comma);
        names.push(this.name(1));
      },
      ERR_MSG: "`,`",
    });
    this.CONSUME(t.CloseParen);
    return names;
  });

  /** `[ marker rule ]` */
  protected optionalAfter<Result>(marker: TokenType, rule: Rule<Result>): Result | undefined {
    return this.OPTION9(() => {
      this.CONSUME(marker);
      return this.SUBRULE9(rule);
    });
  }

  /** Most entries of tables and indices are one token or its negative, and need not descend through every rule. */
  private loneOperand(): Expression | undefined {
    const first = this.LA(1);
    const length = first.tokenType === t.Minus ? 2 : 1;
    const [token, after] = [this.LA(length), this.LA(length + 1).tokenType];
    const isOperand = token.tokenType === t.Numeral || token.tokenType === t.Name;
    if (!isOperand || (after !== t.Comma && !closers.has(after))) return undefined;
    for (let skipped = 0; skipped < length; skipped++) this.SKIP_TOKEN();
    const operand = token.tokenType === t.Name ? nameOf(token, this.source) : this.number(token);
    if (first === token) return operand;
    return { kind: "negation", operand, span: this.spanFrom(first.startOffset) };
  }

  private nameOrCall(): Expression {
    const callee = this.name();
    const call = this.OPTION((): Expression => {
      this.CONSUME(t.OpenParen);
      const entries = this.OPTION1(() => this.SUBRULE(this.entries)) ?? [];
      this.CONSUME(t.CloseParen);
      const args = Array.isArray(entries) ? entries : [entries];
      return { kind: "call", callee, args, span: this.spanFrom(callee.span.start) };
    });
    return call ?? callee;
  }

  private parenthesized(): Expression {
    const { startOffset } = this.CONSUME1(t.OpenParen);
    const entries = [this.SUBRULE(this.expression)];
    this.MANY(() => {
      this.CONSUME(t.Comma);
      entries.push(this.SUBRULE1(this.expression));
    });
    this.CONSUME1(t.CloseParen);
    if (entries.length === 1) return entries[0];
    return { kind: "tuple", entries, span: this.spanFrom(startOffset) };
  }

  private text(token: IToken): Expression {
    // As with names, an accented letter is the same however it was typed.
    const value = token.image.slice(1, -1).replaceAll('""', '"').normalize();
    return { kind: "text", value, span: this.spanOf(token) };
  }

  private number(token: IToken): Expression {
    return nodes.numberNode(token, this.spanOf(token));
  }

  private truth(token: IToken): Expression {
    return { kind: "boolean", value: token.tokenType === t.True, span: this.spanOf(token) };
  }

  private prefixes(operator: TokenType): IToken[] {
    const tokens: IToken[] = [];
    this.MANY(() => this.checkStacked(tokens.push(this.CONSUME(operator))));
    return tokens;
  }

  private applyPrefixes(prefixes: readonly IToken[], operand: Expression): Expression {
    if (prefixes.length === 0 || this.RECORDING_PHASE) return operand;
    return nodes.prefixed(prefixes, operand, t.endOf(this.LA(0)));
  }
}
