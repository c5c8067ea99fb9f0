import { EOF, isRecognitionException, tokenMatcher } from "chevrotain";
import type { IRecognitionException, IToken } from "chevrotain";
import type { Statement } from "./ast.js";
import { DiagnosticError, error, type Diagnostic } from "./diagnostic.js";
import { MAX_HEIGHT, MAX_NESTING, MAX_SYNTAX_ERRORS, refuseHeight } from "./limits.js";
import { describeMistake, intendedNames } from "./mistakes.js";
import type { SourceFile } from "./source.js";
import { endsStatement, StatementParser } from "./statement-parser.js";
import * as t from "./tokens.js";
import { expressionsOf, findBelow } from "./walk.js";

/**
 * The whole grammar, with recovery at the next statement. Chevrotain's own recovery is not used:
 * it inserts and drops tokens, which would make up a model that nobody wrote.
 */
export class Parser extends StatementParser {
  private diagnostics: Diagnostic[] = [];

  constructor(options: { validate: boolean }) {
    super(options);
    this.performSelfAnalysis();
  }

  read(source: SourceFile, tokens: IToken[]): [Statement[], Diagnostic[]] {
    this.source = source;
    this.input = tokens;
    this.diagnostics = [];
    this.nesting = 0;
    const statements = this.statements();
    this.input = [];
    return [statements, this.diagnostics];
  }

  protected statementsWithRecovery(): Statement[] {
    const statements: Statement[] = [];
    const insideBlock = this.nesting > 0;
    for (let next = this.LA(1); next.tokenType !== EOF; next = this.LA(1)) {
      if (next.tokenType === t.CloseBlock && insideBlock) break;
      if (tokenMatcher(next, t.Separator) || this.gaveUp) this.SKIP_TOKEN();
      else statements.push(this.statementOrBroken());
    }
    return statements;
  }

  protected report(diagnostic: Diagnostic): void {
    if (this.gaveUp) return;
    const message = `stopped at the limit of ${MAX_SYNTAX_ERRORS} syntax errors`;
    const isLast = this.diagnostics.length === MAX_SYNTAX_ERRORS;
    this.diagnostics.push(isLast ? error("too-many-errors", message, diagnostic.span) : diagnostic);
  }

  private get gaveUp(): boolean {
    return this.diagnostics.length > MAX_SYNTAX_ERRORS;
  }

  private statementOrBroken(): Statement {
    const [first, nesting] = [this.LA(1), this.nesting];
    try {
      // What follows a block on its line is a fault of its own, so that the block is kept.
      if (this.LA(0).tokenType === t.CloseBlock) this.expectEnd();
      const statement = this.SUBRULE(this.statement);
      if (statement.kind !== "forall") this.expectEnd();
      checkHeight(statement);
      return statement;
    } catch (thrown) {
      this.nesting = nesting;
      return this.recover(first, thrown);
    }
  }

  private expectEnd(): void {
    if (endsStatement(this.LA(1))) return;
    this.CONSUME(t.Separator, { ERR_MSG: "the end of the statement" });
  }

  private recover(first: IToken, thrown: unknown): Statement {
    const tokens = this.tokensOfStatement(first);
    if (thrown instanceof DiagnosticError) this.report(thrown.diagnostics[0]);
    else if (isRecognitionException(thrown as Error)) {
      const { token, message } = thrown as IRecognitionException;
      this.report(describeMistake({ source: this.source, tokens, found: token, wanted: message }));
    } else throw thrown;

    if (this.LA(1) === first && first.tokenType === t.CloseBlock) this.SKIP_TOKEN();
    while (!endsStatement(this.LA(1))) {
      if (this.LA(1).tokenType === t.OpenBlock) this.checkOrphanedBlock();
      else this.SKIP_TOKEN();
    }
    const declares = intendedNames(tokens, this.source);
    return { kind: "broken", declares, span: this.spanFrom(first.startOffset) };
  }

  /** From `first`, which lies behind, up to the end of the statement, which lies ahead. */
  private tokensOfStatement(first: IToken): IToken[] {
    let ahead = 1;
    while (this.LA(ahead) !== first) ahead--;
    const tokens = [first];
    while (++ahead < 1 || !endsStatement(this.LA(ahead))) tokens.push(this.LA(ahead));
    return tokens;
  }

  /** The body of a block whose header is broken may hold errors of its own. */
  private checkOrphanedBlock(): void {
    if (this.nesting < MAX_NESTING) this.SUBRULE(this.block);
    else this.SKIP_TOKEN();
  }
}

function checkHeight(statement: Statement): void {
  const isShort = statement.span.end - statement.span.start <= MAX_HEIGHT;
  const tooDeep = isShort ? undefined : findBelow(expressionsOf(statement), MAX_HEIGHT);
  if (tooDeep) refuseHeight(tooDeep.span);
}
