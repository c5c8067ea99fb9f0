// The statements that may stand in a `forall` block.
import type {
  Binders,
  Expression,
  ForallStatement,
  LetStatement,
  Name,
  Statement,
} from "../../syntax/ast.js";
import { warning } from "../../syntax/diagnostic.js";
import type { Span } from "../../syntax/source.js";
import { namesDeclaredBy } from "../../syntax/walk.js";
import { leavesOf } from "../ground/arrays.js";
import { ALREADY_REPORTED, placed } from "../ground/fault.js";
import { asClosed } from "../ground/logic.js";
import { isMember } from "../ground/membership.js";
import { quantify } from "../ground/quantify.js";
import { isForm, type Continuum, type Truth } from "../ground/value.js";
import { holdsOnlyIntegers } from "../ground/variables.js";
import type { Key } from "../keys.js";
import { compileBinders, defineIndices, indexValues } from "./binders.js";
import { compileTruth } from "./conditions.js";
import { define, withIndices, type Context } from "./context.js";
import { compile, compileSet } from "./expressions.js";
import { compileFamily } from "./families.js";
import { Scope, type Evaluator, type OverClause } from "./scope.js";

/** What the enclosing `forall`s have bound. */
interface Round {
  readonly label?: string;
  readonly indices?: Readonly<Record<string, Key>>;
  readonly continua: readonly Continuum[];
}

export const TOP_LEVEL: Round = { continua: [] };

type Action = (round: Round) => void;

/** An action reports its first fault and is then left out, while the other statements go on. */
function guarded(context: Context, span: Span, label: Name | undefined, action: Action): Action {
  const { ground } = context;
  let hasFailed = false;
  return (outer) => {
    if (hasFailed || ground.budget.exhausted) return;
    const round = label ? { ...outer, label: label.name } : outer;
    try {
      ground.origin = { span, label: round.label, indices: round.indices };
      action(round);
    } catch (thrown) {
      hasFailed = true;
      context.reportThrown(withIndices(placed(thrown, span), round.indices ?? {}));
      if (ground.budget.exhausted && outer !== TOP_LEVEL) throw ALREADY_REPORTED;
    }
  };
}

export function attempt(context: Context, span: Span, action: () => void): void {
  guarded(context, span, undefined, action)(TOP_LEVEL);
}

/** `block` is the span of the enclosing `forall` block, if there is one. */
export function compileStatement(
  context: Context,
  scope: Scope,
  statement: Statement,
  block?: Span,
): Action {
  const { span } = statement;
  switch (statement.kind) {
    case "constraint": {
      const action = withOver(context, scope, statement, (inner) =>
        compileRequirement(context, inner, statement.condition, span),
      );
      return guarded(context, span, statement.label, action);
    }
    case "forall":
      return guarded(context, span, statement.label, compileBlock(context, scope, statement));
    case "let":
      return guarded(context, span, undefined, compileLet(context, scope, statement, block));
    default:
      if (statement.kind !== "broken") {
        const message = "a `forall` block holds only constraints and `let`s";
        context.reject("misplaced-statement", message, span, "move this out of the block");
      }
      for (const name of namesDeclaredBy(statement)) context.declare(scope, define(name, "broken"));
      return () => {};
  }
}

function compileLet(context: Context, scope: Scope, statement: LetStatement, block?: Span): Action {
  const [declared] = statement.declared;
  const evaluate = compileFamily(context, scope, declared, statement.span, (inner) =>
    compile(context, inner, statement.value),
  );
  const visibleIn = block && { ...block, start: statement.span.end };
  const definition = context.declare(scope, define(declared.name, "let", visibleIn));
  return () => {
    definition.value = undefined;
    const value = evaluate();
    if (!block) {
      context.ground.budget.keep(value);
      context.ground.lets.set(definition.name, value);
    }
    definition.value = value;
  };
}

function compileBlock(context: Context, scope: Scope, statement: ForallStatement): Action {
  return compileRounds(context, scope, statement.binders, statement.span, (inner) => {
    const actions = statement.body.map((each) =>
      compileStatement(context, inner, each, statement.span),
    );
    return (round) => {
      context.ground.budget.spend(actions.length);
      for (const action of actions) action(round);
    };
  });
}

function compileRounds(
  context: Context,
  scope: Scope,
  binders: Binders,
  span: Span,
  compileBody: (scope: Scope) => Action,
): Action {
  const compiled = compileBinders(context, scope, binders, defineIndices(binders, span));
  const body = compiled.within(compileBody);
  return (outer) =>
    compiled.forEach((continua) =>
      body({
        label: outer.label,
        indices: indexValues(compiled.indices, outer.indices),
        continua: continua.length === 0 ? outer.continua : [...outer.continua, ...continua],
      }),
    );
}

/** A leading `forall` gives one constraint for each round, so that each can be named in a conflict. */
function compileRequirement(context: Context, scope: Scope, node: Expression, span: Span): Action {
  const { ground } = context;
  if (node.kind === "quantifier" && node.quantifier === "forall") {
    return compileRounds(context, scope, node.binders, span, (inner) =>
      compileRequirement(context, inner, node.body, span),
    );
  }
  markRows(context, node);
  const evaluate = compileAsserted(context, scope, node);
  return ({ label, indices, continua }) => {
    if (ground.origin.indices !== indices) ground.origin = { span, label, indices };
    ground.keepsEmptyRows = label !== undefined && continua.length === 0;
    ground.require(asClosed(quantify(evaluate(), "forall", continua)));
  };
}

function markRows(context: Context, node: Expression): void {
  if (node.kind === "comparison") context.rows.add(node);
  if (node.kind !== "logical" || node.operator !== "and") return;
  for (const operand of node.operands) markRows(context, operand);
}

/** A variable that must be in a set of integers is an integer, and needs no disjunction. */
function compileAsserted(context: Context, scope: Scope, node: Expression): Evaluator<Truth> {
  if (node.kind !== "membership") return compileTruth(context, scope, node);
  const { ground } = context;
  const evaluateElement = compile(context, scope, node.element);
  const evaluateSet = compileSet(context, scope, node.set);
  return () => {
    const [element, set] = [evaluateElement(), evaluateSet()];
    if (holdsOnlyIntegers(set)) {
      for (const leaf of leavesOf(ground, element)) if (isForm(leaf)) ground.makeInteger(leaf);
    }
    return isMember(ground, element, set);
  };
}

/** Compiles the body of a constraint or objective with the indices of its `over` in sight. */
export function withOver<Result>(
  context: Context,
  scope: Scope,
  { over: binders, span }: { readonly over?: Binders; readonly span: Span },
  compileBody: (scope: Scope) => Result,
): Result {
  if (!binders) return compileBody(scope);
  const indices = defineIndices(binders, span);
  const over: OverClause = { binders, indices, calls: [], isUsed: false };
  const inner = new Scope(scope, over, true);
  for (const index of indices) context.declare(inner, index);
  const reportedBefore = context.diagnostics.length;
  const body = compileBody(inner);
  if (!over.isUsed && context.diagnostics.length === reportedBefore) {
    const message =
      "this `over` has no effect, since no `max`, `min` or `sum` mentions its indices";
    context.report(warning("unused-over", message, binders.span));
  }
  return body;
}
