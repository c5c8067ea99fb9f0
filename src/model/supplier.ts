// What the builder of a model asks of its data.
import type { Statement } from "../syntax/ast.js";
import type { Diagnostic } from "../syntax/diagnostic.js";
import type { Budget } from "./ground/budget.js";
import type { Layout } from "./ground/layout.js";
import type { FiniteSet, SetValue, Value } from "./ground/value.js";
import type { Atom, Key } from "./keys.js";

/** Data that has been read, and can be given to any number of models. */
export type Data = (model: ModelSoFar) => Supplier;

export interface ModelSoFar {
  /** The statements of each file that has been opened, those still to be run included. */
  readonly files: readonly (readonly Statement[])[];
  /** The finite sets that have their members by now. */
  readonly sets: ReadonlyMap<string, FiniteSet>;
  /** As in `sets`, but one that waits for its first use is read now. */
  setNamed(name: string): FiniteSet | undefined;
  readonly budget: Budget;
  report(diagnostic: Diagnostic): void;
}

/** Each gives undefined if the data has nothing, and throws a `DiagnosticError` if it has a fault. */
export interface Supplier {
  /** Of a parameter without dimensions. */
  valueOf(name: string): Value | undefined;
  /** In the layout's order. Only a parameter with a default may have holes. */
  entriesOf(name: string, layout: Layout): readonly (Atom | undefined)[] | undefined;
  membersOf(name: string, within: SetValue | undefined): readonly Key[] | undefined;
  /** Reports what the model did not use. Gives false if an input was lost, with all that it had. */
  finish(): boolean;
}
