// Runs the top-level statements of a model's files, in order.
import type {
  DefStatement,
  ImportStatement,
  Name,
  ObjectiveStatement,
  Statement,
} from "../../syntax/ast.js";
import { hasErrors, warning, type Diagnostic } from "../../syntax/diagnostic.js";
import { parse, type Tree } from "../../syntax/parse.js";
import type { SourceFile, Span } from "../../syntax/source.js";
import { namesDeclaredBy } from "../../syntax/walk.js";
import { ITEM_SIZE } from "../ground/budget.js";
import { placed, refuse } from "../ground/fault.js";
import { toForm } from "../ground/scalars.js";
import { asScalar, isLinear, mismatch, type FiniteSet } from "../ground/value.js";
import type { Data, Supplier } from "../supplier.js";
import { attempt, compileStatement, TOP_LEVEL, withOver } from "./constraints.js";
import { define, placeText, type Context } from "./context.js";
import { Declarations, type DataSide } from "./declarations.js";
import { compile, compileAs } from "./expressions.js";
import { admitNumerals, admitting } from "./exact-inputs.js";
import { withMisreadingHint } from "./misreadings.js";
import { Scope, type Definition } from "./scope.js";

const MAX_IMPORT_DEPTH = 50;

/** Sources with one name are one file. A file that cannot be read is a thrown `DiagnosticError`. */
export type ImportResolver = (path: string, importer: SourceFile) => SourceFile;

export interface Surroundings extends Omit<DataSide, "supplier"> {
  readonly resolveImport?: ImportResolver;
  readonly data?: Data;
  readonly parse?: (source: SourceFile) => Tree;
  /** A top-level statement that is not needed only declares its names, without values. */
  readonly needs?: (statement: Statement) => boolean;
  readonly onRun?: (statement: Statement, reported: readonly Diagnostic[]) => void;
}

export class Files {
  private readonly scopeByName = new Map<string, Scope>();
  private readonly beingRead: SourceFile[] = [];
  private readonly trees: (readonly Statement[])[] = [];
  private readonly supplier: Supplier | undefined;
  private readonly declarations: Declarations;
  private objectiveSpan: Span | undefined;

  constructor(
    private readonly context: Context,
    private readonly surroundings: Surroundings,
  ) {
    const sets = new Map<string, FiniteSet>();
    const report = (diagnostic: Diagnostic): void => context.report(diagnostic);
    const supplier = surroundings.data?.({
      files: this.trees,
      sets,
      setNamed: (name) => this.declarations.setNamed(name),
      budget: context.ground.budget,
      report,
    });
    const { exact } = context.ground;
    this.supplier = exact && supplier ? admitting(exact, supplier) : supplier;
    this.declarations = new Declarations(
      context,
      { ...surroundings, supplier: this.supplier },
      sets,
    );
  }

  /** `added` are texts of further constraints, which see the model's names. Gives false if data was lost. */
  run(source: SourceFile, added: readonly string[] = []): boolean {
    const scope = this.runFile(source);
    for (const text of added) this.extend(scope, { name: "--with", text });
    this.context.endStatement();
    this.declarations.finish();
    return this.context.namesAreMissing || (this.supplier?.finish() ?? true);
  }

  /** Each file has a scope of its own, so a model's names cannot change what a library means. */
  private runFile(source: SourceFile): Scope {
    const { context, surroundings } = this;
    const { statements, diagnostics } = (surroundings.parse ?? parse)(source);
    this.trees.push(statements);
    admitNumerals(context, statements);
    for (const diagnostic of diagnostics) context.report(diagnostic);
    if (statements.length === 0) {
      if (hasErrors(diagnostics)) context.namesAreMissing = true;
      else
        context.report(
          warning("empty-file", "this file holds no statements", { source, start: 0, end: 0 }),
        );
    }

    const scope = new Scope();
    const namesInFile = new Map<string, Name>();
    for (const statement of statements) {
      for (const name of namesDeclaredBy(statement)) namesInFile.set(name.name, name);
    }
    this.beingRead.push(source);
    for (const statement of statements) {
      if (context.hasEnoughErrors) break;
      context.namesInFile = namesInFile;
      if (surroundings.needs?.(statement) ?? true) {
        const reportedBefore = context.diagnostics.length;
        this.runStatement(scope, statement);
        context.endStatement();
        surroundings.onRun?.(statement, context.diagnostics.slice(reportedBefore));
      } else {
        for (const name of namesDeclaredBy(statement)) {
          context.declare(scope, define(name, statement.kind as Definition["kind"]));
        }
      }
    }
    this.beingRead.pop();
    context.diagnostics.forEach((fault, k, all) => {
      if (fault.span?.source === source) all[k] = withMisreadingHint(fault, statements);
    });
    this.scopeByName.set(source.name, scope);
    return scope;
  }

  /** Runs further constraints as if they stood at the end of the file that has this scope. */
  private extend(scope: Scope, source: SourceFile): void {
    const { context } = this;
    const { statements, diagnostics } = parse(source);
    for (const diagnostic of diagnostics) context.report(diagnostic);
    admitNumerals(context, statements);
    const whole = { source, start: 0, end: source.text.length };
    const other = statements.find(({ kind }) => !["constraint", "forall", "broken"].includes(kind));
    if (other || statements.length + diagnostics.length === 0) {
      const message = "only a constraint can be added to a model";
      context.reject("misplaced-statement", message, other?.span ?? whole);
    } else for (const statement of statements) this.runStatement(scope, statement);
  }

  private runStatement(scope: Scope, statement: Statement): void {
    const { context } = this;
    switch (statement.kind) {
      case "param":
        return this.declarations.parameters(scope, statement);
      case "set":
        return this.declarations.sets(scope, statement);
      case "var":
        return this.declarations.variables(scope, statement);
      case "def":
        return this.defineFunction(scope, statement);
      case "import":
        return this.importFile(scope, statement);
      case "objective":
        return this.setObjective(scope, statement);
      default:
        return compileStatement(context, scope, statement)(TOP_LEVEL);
    }
  }

  private defineFunction(scope: Scope, { name, parameters, body, span }: DefStatement): void {
    const { context } = this;
    const inner = scope.child();
    const declared = parameters.map((each) =>
      context.declare(inner, define(each, "argument", span)),
    );
    context.height = context.calls = 0;
    const evaluate = compile(context, inner, body);
    const { height, calls } = context;
    const definedFunction = { parameters: declared, body: evaluate, height, calls };
    const isStandard = context.isInStandardFile;
    context.declare(scope, { ...define(name, "def"), definedFunction, isStandard });
  }

  private setObjective(scope: Scope, { goals, span }: ObjectiveStatement): void {
    const { context } = this;
    const { ground } = context;
    const expressions = goals.map((goal) =>
      withOver(context, scope, goal, (inner) =>
        compileAs(context, inner, goal.value, (result) => {
          const scalar = asScalar(result);
          return isLinear(scalar) ? toForm(scalar) : mismatch("an objective", scalar);
        }),
      ),
    );
    if (this.objectiveSpan) {
      const hint = `the first objective is ${placeText(this.objectiveSpan, span)}; to optimise in order, join them with \`then\``;
      context.reject("second-objective", "a model has at most one objective", span, hint);
    }
    this.objectiveSpan ??= span;
    goals.forEach(({ sense, span }, k) =>
      attempt(context, span, () => {
        const expression = expressions[k]();
        ground.objectives = [...ground.objectives, { sense, expression, origin: ground.origin }];
      }),
    );
  }

  private importFile(scope: Scope, { path, pathSpan }: ImportStatement): void {
    const { context } = this;
    const { isInStandardFile } = context;
    try {
      context.isInStandardFile = path.startsWith("std/");
      const { own } = this.scopeOf(path, pathSpan);
      if (!context.ground.budget.exhausted) context.ground.budget.grow(ITEM_SIZE * own.size);
      for (const definition of own.values()) context.declare(scope, definition, pathSpan);
    } catch (thrown) {
      context.namesAreMissing = true;
      context.reportThrown(placed(thrown, pathSpan));
    }
    context.isInStandardFile = isInStandardFile;
  }

  private scopeOf(path: string, span: Span): Scope {
    const { resolveImport } = this.surroundings;
    if (!resolveImport) refuse("import-not-found", "files cannot be imported here");
    const source = resolveImport(path, span.source);
    // The first file goes by the name that the user typed, which need not be the resolver's.
    const start = this.beingRead.findIndex(
      ({ name, text }, k) => name === source.name || (k === 0 && text === source.text),
    );
    if (start >= 0) {
      const cycle = [...this.beingRead.slice(start), source]
        .map(({ name }) => name)
        .join(" imports ");
      refuse("import-cycle", `the imports form a cycle: ${cycle}`);
    }
    if (this.beingRead.length > MAX_IMPORT_DEPTH) {
      refuse("nesting-too-deep", `imports are nested past the limit of ${MAX_IMPORT_DEPTH} files`);
    }
    return this.scopeByName.get(source.name) ?? this.runFile(source);
  }
}
