import { EOF, tokenMatcher, type IToken, type TokenType } from "chevrotain";
import type {
  Binders,
  Binding,
  Declared,
  Expression,
  Goal,
  Name,
  Statement,
  VarStatement,
} from "./ast.js";
import type { Rule } from "./base-parser.js";
import { fail, type Diagnostic } from "./diagnostic.js";
import { ExpressionParser } from "./expression-parser.js";
import { CONTINUATION_HINT } from "./hints.js";
import { unclosedBracket } from "./mistakes.js";
import * as t from "./tokens.js";

export const endsStatement = (token: IToken): boolean =>
  tokenMatcher(token, t.Separator) || token.tokenType === t.CloseBlock || token.tokenType === EOF;

const mayStartWithSign = new Set<Expression["kind"]>(["comparison", "membership", "logical"]);

/** The rules for statements. */
export abstract class StatementParser extends ExpressionParser {
  protected abstract statementsWithRecovery(): Statement[];
  protected abstract report(diagnostic: Diagnostic): void;

  protected readonly statements: Rule<Statement[]> = this.RULE("statements", () => {
    if (!this.RECORDING_PHASE) return this.statementsWithRecovery();
    // The recorded grammar describes correct texts; the loop above also takes in all others.
    this.MANY_SEP({ SEP: t.Separator, DEF: () => this.OPTION(() => this.SUBRULE(this.statement)) });
    return [];
  });

  protected readonly statement: Rule<Statement> = this.RULE("statement", () =>
    this.OR([
      { ALT: () => this.SUBRULE(this.paramStatement) },
      { ALT: () => this.SUBRULE(this.setStatement) },
      { ALT: () => this.SUBRULE(this.varStatement) },
      { ALT: () => this.SUBRULE(this.letStatement) },
      { ALT: () => this.SUBRULE(this.defStatement) },
      { ALT: () => this.SUBRULE(this.importStatement) },
      { ALT: () => this.SUBRULE(this.objective) },
      { ALT: () => this.SUBRULE(this.constraint) },
    ]),
  );

  private readonly paramStatement: Rule<Statement> = this.RULE("paramStatement", (): Statement => {
    const { startOffset } = this.CONSUME(t.Param);
    const declared = this.commaSeparated(() => this.SUBRULE(this.declared));
    let fallback = this.optionalAfter(t.Default, this.range);
    const value = this.OPTION({ GATE: () => declared.length === 1, DEF: () => this.definition() });
    this.OPTION1({
      GATE: () => !fallback,
      DEF: () => {
        this.CONSUME1(t.Default);
        fallback = this.SUBRULE1(this.range);
      },
    });
    return { kind: "param", declared, fallback, value, span: this.spanFrom(startOffset) };
  });

  private readonly setStatement: Rule<Statement> = this.RULE("setStatement", (): Statement => {
    const { startOffset } = this.CONSUME(t.SetWord);
    const declared = this.commaSeparated(() => this.SUBRULE(this.declared));
    const within = this.optionalAfter(t.In, this.range);
    const value = this.OPTION({ GATE: () => declared.length === 1, DEF: () => this.definition() });
    return { kind: "set", declared, within, value, span: this.spanFrom(startOffset) };
  });

  private readonly varStatement: Rule<Statement> = this.RULE("varStatement", (): Statement => {
    const { startOffset } = this.CONSUME(t.Var);
    const declared = this.commaSeparated(() => this.SUBRULE(this.declared));
    let typeWord = this.OPTION(() => this.CONSUME(t.VariableType));
    let domain: Pick<VarStatement, "set" | "lower" | "upper"> | undefined;
    this.OPTION1(() =>
      this.OR([
        {
          ALT: () => {
            this.CONSUME(t.In);
            domain = { set: this.SUBRULE(this.range) };
          },
        },
        {
          ALT: () => {
            domain = this.SUBRULE(this.bounds);
            this.OPTION2({
              GATE: () => !typeWord,
              DEF: () => (typeWord = this.CONSUME1(t.VariableType)),
            });
          },
        },
      ]),
    );
    const type = typeWord && (typeWord.tokenType === t.Binary ? "binary" : "integer");
    return { kind: "var", declared, type, ...domain, span: this.spanFrom(startOffset) };
  });

  private readonly bounds = this.RULE("bounds", (): Pick<VarStatement, "lower" | "upper"> => {
    const bounds: { lower?: Expression; upper?: Expression } = {};
    const isDue = ({ tokenType }: IToken): boolean =>
      tokenType === t.AtLeast ? !bounds.lower : tokenType === t.AtMost && !bounds.upper;
    const bound = (occurrence: number): void => {
      const side = this.or<"lower" | "upper">(occurrence, [
        { ALT: () => (this.consume(occurrence, t.AtLeast), "lower") },
        { ALT: () => (this.consume(occurrence, t.AtMost), "upper") },
      ]);
      bounds[side] = this.subrule(occurrence, this.range);
    };
    bound(0);
    this.OPTION({
      GATE: () => isDue(this.LA(this.LA(1).tokenType === t.Comma ? 2 : 1)),
      DEF: () => {
        this.OPTION1(() => this.CONSUME(t.Comma));
        bound(1);
      },
    });
    return bounds;
  });

  private readonly letStatement: Rule<Statement> = this.RULE("letStatement", (): Statement => {
    const { startOffset } = this.CONSUME(t.Let);
    const declared = this.SUBRULE(this.declared);
    const value = this.definition();
    return { kind: "let", declared: [declared], value, span: this.spanFrom(startOffset) };
  });

  private readonly declared: Rule<Declared> = this.RULE("declared", (): Declared => {
    const name = this.name();
    const dimensions = this.OPTION((): Binders => {
      const { startOffset } = this.CONSUME(t.OpenBracket);
      const bindings = this.commaSeparated(() => this.SUBRULE(this.dimension));
      const where = this.optionalAfter(t.Where, this.expression);
      this.CONSUME(t.CloseBracket);
      return { bindings, where, span: this.spanFrom(startOffset) };
    });
    return { name, dimensions, span: this.spanFrom(name.span.start) };
  });

  private readonly dimension: Rule<Binding> = this.RULE("dimension", () =>
    this.OR<Binding>([
      { GATE: () => this.bindingFollows(), ALT: () => this.SUBRULE(this.binding) },
      { ALT: () => ({ indices: [], set: this.SUBRULE(this.expression) }) },
    ]),
  );

  private readonly defStatement: Rule<Statement> = this.RULE("defStatement", (): Statement => {
    const { startOffset } = this.CONSUME(t.Def);
    const name = this.name();
    this.CONSUME(t.OpenParen);
    const parameters = this.optionalCommaSeparated(() => this.name(1));
    this.CONSUME(t.CloseParen);
    const body = this.definition();
    return { kind: "def", name, parameters, body, span: this.spanFrom(startOffset) };
  });

  private readonly importStatement: Rule<Statement> = this.RULE(
    "importStatement",
    (): Statement => {
      const { startOffset } = this.CONSUME(t.Import);
      const quoted = this.CONSUME(t.Quoted);
      const [path, pathSpan] = [quoted.image.slice(1, -1), this.spanOf(quoted)];
      return { kind: "import", path, pathSpan, span: this.spanFrom(startOffset) };
    },
  );

  private readonly objective: Rule<Statement> = this.RULE("objective", (): Statement => {
    const start = this.nextOffset;
    const goals: Goal[] = [];
    this.AT_LEAST_ONE_SEP({ SEP: t.Then, DEF: () => goals.push(this.SUBRULE(this.goal)) });
    return { kind: "objective", goals, span: this.spanFrom(start) };
  });

  private readonly goal: Rule<Goal> = this.RULE("goal", (): Goal => {
    const { tokenType, startOffset } = this.CONSUME(t.Sense, {
      ERR_MSG: "`minimize` or `maximize`",
    });
    const value = this.SUBRULE(this.expression);
    const over = this.optionalAfter(t.Over, this.binders);
    const sense = tokenType === t.Minimize ? "minimize" : "maximize";
    return { sense, value, over, span: this.spanFrom(startOffset) };
  });

  private readonly constraint: Rule<Statement> = this.RULE("constraint", (): Statement => {
    const first = this.LA(1);
    const label = this.OPTION({
      GATE: () => this.LA(2).tokenType === t.Colon,
      DEF: () => {
        const name = this.name();
        this.CONSUME(t.Colon);
        return name;
      },
    });
    return this.OR([
      { GATE: () => this.blockFollows(), ALT: () => this.forallStatement(first, label) },
      { ALT: () => this.conditionStatement(first, label) },
    ]);
  });

  protected readonly block: Rule<Statement[]> = this.RULE("block", () => {
    const opener = this.CONSUME(t.OpenBlock);
    this.descend();
    const body = this.SUBRULE(this.statements);
    this.nesting--;
    const endsFile = !this.RECORDING_PHASE && this.LA(1).tokenType === EOF;
    if (endsFile || this.CONSUME(t.CloseBlock).image === "") {
      this.report(unclosedBracket(opener.image, "}", this.spanOf(opener)));
    }
    return body;
  });

  private definition(): Expression {
    this.CONSUME(t.Equal);
    return this.SUBRULE(this.expression);
  }

  private forallStatement(first: IToken, label: Name | undefined): Statement {
    this.CONSUME(t.Forall);
    const binders = this.SUBRULE(this.binders);
    const body = this.SUBRULE(this.block);
    return { kind: "forall", label, binders, body, span: this.spanFrom(first.startOffset) };
  }

  private conditionStatement(first: IToken, label: Name | undefined): Statement {
    const condition = this.SUBRULE(this.expression);
    const over = this.optionalAfter(t.Over, this.binders);
    const span = this.spanFrom(first.startOffset);
    if (tokenMatcher(first, t.Sign) && !mayStartWithSign.has(condition.kind)) {
      fail("syntax-error", "this line is a statement of its own", span, CONTINUATION_HINT);
    }
    return { kind: "constraint", label, condition, over, span };
  }

  /** Whether `i in` or `(i, j) in` is ahead. */
  private bindingFollows(): boolean {
    const typeAt = (ahead: number): TokenType => this.LA(ahead).tokenType;
    if (typeAt(1) === t.Name) return typeAt(2) === t.In;
    let ahead = 2;
    while (typeAt(ahead) === t.Name || typeAt(ahead) === t.Comma) ahead++;
    return typeAt(ahead) === t.CloseParen && typeAt(ahead + 1) === t.In;
  }

  /** Whether the binders of the `forall` ahead end in `{`. Each inner quantifier owns one colon. */
  private blockFollows(): boolean {
    let [colonsDue, braces] = [0, 0];
    for (let ahead = 1; !endsStatement(this.LA(ahead)); ahead++) {
      const token = this.LA(ahead);
      if (token.tokenType === t.OpenBlock) return true;
      if (token.tokenType === t.OpenBrace) braces++;
      else if (token.tokenType === t.CloseBrace) braces--;
      else if (braces > 0) continue;
      else if (tokenMatcher(token, t.QuantifierWord)) colonsDue++;
      else if (token.tokenType === t.Colon) colonsDue--;
      if (colonsDue === 0) break;
    }
    return false;
  }
}
