// What the CSV file and the workbook of a result both hold.
import { indicesText } from "../model/keys.js";
import type { Model } from "../model/model.js";
import type { Plan, Result, Solution } from "../solve/result.js";
import { priceTables, valueTables, type Cell, type KeyedTable } from "./tables.js";

export type Fact = readonly [name: string, value: Cell];

export interface Outline {
  readonly facts: readonly Fact[];
  /** Whether `points` is a list of solutions, and not the one point of the result. */
  readonly isList: boolean;
  readonly points: readonly { readonly facts: Fact[]; readonly tables: KeyedTable[] }[];
  readonly prices: readonly KeyedTable[];
}

function objectiveFacts({ objective, objectives }: Omit<Plan, "values">): Fact[] {
  const values = objectives ?? (objective === undefined ? [] : [objective]);
  return values.map((value, k) => [k === 0 ? "objective" : `objective ${k + 1}`, value]);
}

function conflictFacts({ conflict = [] }: Result): Fact[] {
  return conflict.map(({ file, line, label, indices, bound }) => {
    const parts = [`${file}:${line}`, bound ?? label, indicesText(indices)];
    return ["conflict", parts.filter(Boolean).join(": ")];
  });
}

export function outlineOf(model: Model, result: Result<Plan["values"], Plan | Solution>): Outline {
  const { status, bound, values, solutions, constraints } = result;
  const facts: Fact[] = [["status", status], ...objectiveFacts(result)];
  if (bound !== undefined && status !== "optimal") facts.push(["bound", bound]);
  const listed: readonly (Plan & Partial<Solution>)[] = solutions ?? (values ? [{ values }] : []);
  return {
    facts: [...facts, ...conflictFacts(result as Result)],
    isList: solutions !== undefined,
    points: listed.map((point) => ({
      facts: [
        ...objectiveFacts(point),
        ...(point.inequalities ?? []).map((text): Fact => ["inequality", text]),
      ],
      tables: valueTables(model, point.values),
    })),
    prices: priceTables(model, constraints),
  };
}
