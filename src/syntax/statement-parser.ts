import { EOF, tokenMatcher, type IToken } from "chevrotain";
import type { Expression, Name, Statement, VariableDeclaration } from "./ast.js";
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
    const names = [this.name()];
    let value: Expression | undefined;
    this.OR([
      { ALT: () => (value = this.definition()) },
      {
        ALT: () =>
          this.MANY(() => {
            this.CONSUME(t.Comma);
            names.push(this.name(1));
          }),
      },
    ]);
    return { kind: "param", names, value, span: this.spanFrom(startOffset) };
  });

  private readonly setStatement = this.namingRule("set");

  private readonly varStatement: Rule<Statement> = this.RULE("varStatement", (): Statement => {
    const { startOffset } = this.CONSUME(t.Var);
    const variables = this.commaSeparated((): VariableDeclaration => {
      const name = this.name();
      const dimensions = this.OPTION(() => this.SUBRULE(this.indices)) ?? [];
      return { name, dimensions, span: this.spanFrom(name.span.start) };
    });
    const typeWord = this.OPTION1(() => this.CONSUME(t.VariableType));
    const type = typeWord && (typeWord.tokenType === t.Binary ? "binary" : "integer");
    const set = this.optionalAfter(t.In, this.range);
    return { kind: "var", variables, type, set, span: this.spanFrom(startOffset) };
  });

  private readonly letStatement = this.namingRule("let");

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
    const { tokenType, startOffset } = this.CONSUME(t.Sense);
    const value = this.SUBRULE(this.expression);
    const over = this.optionalAfter(t.Over, this.binders);
    const sense = tokenType === t.Minimize ? "minimize" : "maximize";
    return { kind: "objective", sense, value, over, span: this.spanFrom(startOffset) };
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

  private namingRule(kind: "set" | "let"): Rule<Statement> {
    return this.RULE(`${kind}Statement`, () => {
      const { startOffset } = this.CONSUME(kind === "set" ? t.SetWord : t.Let);
      const name = this.name();
      const value = this.definition();
      return { kind, name, value, span: this.spanFrom(startOffset) };
    });
  }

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

  /** Whether the binders of the `forall` ahead end in `{`. Each inner quantifier owns one colon. */
  private blockFollows(): boolean {
    let colonsDue = 0;
    for (let ahead = 1; !endsStatement(this.LA(ahead)); ahead++) {
      const token = this.LA(ahead);
      if (token.tokenType === t.OpenBlock) return true;
      if (tokenMatcher(token, t.QuantifierWord)) colonsDue++;
      else if (token.tokenType === t.Colon) colonsDue--;
      if (colonsDue === 0) break;
    }
    return false;
  }
}
