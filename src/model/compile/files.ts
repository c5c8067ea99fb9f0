// Runs the top-level statements of a model's files, in order.
import type {
  DefStatement,
  ImportStatement,
  Name,
  ObjectiveStatement,
  ParamStatement,
  Statement,
  VarStatement,
} from "../../syntax/ast.js";
import { hasErrors, warning, type Diagnostic } from "../../syntax/diagnostic.js";
import { parse, type Tree } from "../../syntax/parse.js";
import type { SourceFile, Span } from "../../syntax/source.js";
import { leavesOf } from "../ground/arrays.js";
import { ITEM_SIZE } from "../ground/budget.js";
import { placed, refuse } from "../ground/fault.js";
import { toForm } from "../ground/scalars.js";
import { asSet } from "../ground/sets.js";
import { asScalar, isLinear, isSet, mismatch, type SetValue, type Value } from "../ground/value.js";
import { asDimension, declareVariable } from "../ground/variables.js";
import { compileStatement, guarded, namesDeclaredBy, TOP_LEVEL, withOver } from "./constraints.js";
import { define, placeText, type Context } from "./context.js";
import { compile, compileAs } from "./expressions.js";
import { withMisreadingHint } from "./misreadings.js";
import { Scope, type Definition } from "./scope.js";

const MAX_IMPORT_DEPTH = 50;

/** Sources with one name are one file. A file that cannot be read is a thrown `DiagnosticError`. */
export type ImportResolver = (path: string, importer: SourceFile) => SourceFile;

export interface Surroundings {
  readonly resolveImport?: ImportResolver;
  /** The value that was supplied for a parameter, if any. */
  readonly dataFor: (name: string) => Value | undefined;
  readonly onMissingData: (name: Name) => void;
  readonly parse?: (source: SourceFile) => Tree;
  /** A top-level statement that is not needed only declares its names, without values. */
  readonly needs?: (statement: Statement) => boolean;
  readonly onRun?: (statement: Statement, reported: readonly Diagnostic[]) => void;
}

export class Files {
  private readonly scopeByName = new Map<string, Scope>();
  private readonly beingRead: SourceFile[] = [];
  private objectiveSpan: Span | undefined;

  constructor(
    private readonly context: Context,
    private readonly surroundings: Surroundings,
  ) {}

  /** Each file has a scope of its own, so a model's names cannot change what a library means. */
  run(source: SourceFile): Scope {
    const { context, surroundings } = this;
    const { statements, diagnostics } = (surroundings.parse ?? parse)(source);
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
  extend(scope: Scope, source: SourceFile): void {
    const { context } = this;
    const { statements, diagnostics } = parse(source);
    for (const diagnostic of diagnostics) context.report(diagnostic);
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
        return this.declareParameters(scope, statement);
      case "set": {
        const evaluate = compileAs(context, scope, statement.value, asSet);
        const definition = context.declare(scope, define(statement.name, "set"));
        return this.attempt(statement.span, () => {
          const set = evaluate();
          context.ground.budget.keep(set);
          definition.value = set;
        });
      }
      case "var":
        return this.declareVariables(scope, statement);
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

  private attempt(span: Span, action: () => void): void {
    guarded(this.context, span, undefined, action)(TOP_LEVEL);
  }

  private declareParameters(scope: Scope, { names, value, span }: ParamStatement): void {
    const { context, surroundings } = this;
    const evaluate = value && compileAs(context, scope, value, (each) => this.asData(each));
    for (const name of names) {
      const definition = context.declare(scope, define(name, "param"));
      definition.value = surroundings.dataFor(name.name);
      if (definition.value !== undefined) continue;
      if (evaluate) this.attempt(span, () => (definition.value = evaluate()));
      else surroundings.onMissingData(name);
    }
  }

  private asData(value: Value): Value {
    const { ground } = this.context;
    ground.budget.keep(value);
    const misfit = leavesOf(ground, value).find((leaf) => typeof leaf !== "number");
    if (misfit === undefined) return value;
    const hint = `declare it with \`${isSet(misfit) ? "set" : "let"}\``;
    return mismatch("a parameter's numbers", misfit, hint);
  }

  private declareVariables(scope: Scope, { variables, type, set, span }: VarStatement): void {
    const { context } = this;
    const evaluateSet = set && compileAs(context, scope, set, asSet);
    const shapes = variables.map(({ dimensions }) =>
      dimensions.map((dimension) => compileAs(context, scope, dimension, asDimension)),
    );
    let domain: SetValue | undefined;
    this.attempt(span, () => (domain = evaluateSet?.()));
    variables.forEach((variable, k) => {
      const definition = context.declare(scope, define(variable.name, "var"));
      if (set && !domain) return;
      this.attempt(variable.span, () => {
        const dimensions = shapes[k].map((dimension) => dimension());
        definition.value = declareVariable(
          context.ground,
          definition.name,
          dimensions,
          type,
          domain,
        );
      });
    });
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
    context.declare(scope, { ...define(name, "def"), definedFunction });
  }

  private setObjective(scope: Scope, statement: ObjectiveStatement): void {
    const { context } = this;
    const { sense, value, span } = statement;
    const evaluate = withOver(context, scope, statement, (inner) =>
      compileAs(context, inner, value, (result) => {
        const scalar = asScalar(result);
        return isLinear(scalar) ? toForm(scalar) : mismatch("an objective", scalar);
      }),
    );
    if (this.objectiveSpan) {
      const hint = `the first objective is ${placeText(this.objectiveSpan, span)}`;
      context.reject("second-objective", "a model has at most one objective", span, hint);
    }
    this.objectiveSpan ??= span;
    const { ground } = context;
    this.attempt(span, () => {
      ground.objective = { sense, expression: evaluate(), origin: ground.origin };
    });
  }

  private importFile(scope: Scope, { path, pathSpan }: ImportStatement): void {
    const { context } = this;
    try {
      const { own } = this.scopeOf(path, pathSpan);
      if (!context.ground.budget.exhausted) context.ground.budget.grow(ITEM_SIZE * own.size);
      for (const definition of own.values()) context.declare(scope, definition, pathSpan);
    } catch (thrown) {
      context.namesAreMissing = true;
      context.reportThrown(placed(thrown, pathSpan));
    }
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
    return this.scopeByName.get(source.name) ?? this.run(source);
  }
}
