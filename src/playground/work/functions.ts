// What the playground's worker does beyond the API. Each view's code is loaded when it is shown.
import { platformHost } from "#platform/host";
import { loadedBy } from "../../api/loaded.js";
import { Budget } from "../../model/ground/budget.js";
import type { Model } from "../../model/model.js";
import { declaredVariables } from "../../model/values.js";
import type { PlaneChoice } from "../../plot/plane.js";
import { isZero, priceTables, valueTables, type KeyedTable } from "../../results/tables.js";
import type { RunOptions } from "../../solve/options.js";
import { prepare } from "../../solve/prepare.js";
import type { Result } from "../../solve/result.js";
import type { Stage, StageChoice } from "./stage.js";

export interface Tables {
  /** One list for each solution. */
  readonly solutions: readonly (readonly KeyedTable[])[];
  readonly prices: readonly KeyedTable[];
  /** Some tables are left out, or some rows, and of those first the zeros. */
  readonly isCut: boolean;
}

export interface Sheet {
  readonly title: string;
  readonly rows: readonly (readonly string[])[];
}

const MOST_SOLUTIONS = 100;
const MOST_TABLES = 60;
const MOST_AXES = 200;
/** Of each table. The page would stall while it received a million. */
const MOST_ROWS = 5000;
const MOST_SHEET_COLUMNS = 50;

const modelOf = (handle: object): Model => loadedBy(handle).model;

export const VIEW_FUNCTIONS = {
  tables(handle: object, { result }: { result: Result }): Tables {
    const model = modelOf(handle);
    const { solutions = [result], constraints } = result;
    let isCut = false;
    const first = <Item>(count: number, items: readonly Item[]): Item[] => {
      isCut ||= items.length > count;
      return items.slice(0, count);
    };
    const telling = ({ rows }: KeyedTable): KeyedTable["rows"] => {
      if (rows.length <= MOST_ROWS) return rows;
      isCut = true;
      return rows.filter(({ cells }) => !cells.every(isZero)).slice(0, MOST_ROWS);
    };
    const shortened = (tables: readonly KeyedTable[]): KeyedTable[] =>
      first(MOST_TABLES, tables).map((table) => ({ ...table, rows: telling(table) }));
    const listed = first<Pick<Result, "values">>(MOST_SOLUTIONS, solutions).flatMap(({ values }) =>
      values ? [shortened(valueTables(model, values))] : [],
    );
    return { solutions: listed, prices: shortened(priceTables(model, constraints)), isCut };
  },

  /** Needs no model, so that a workbook can be looked at while the model has errors. */
  async sheets(_: object, { name, bytes }: { name: string; bytes: Uint8Array }): Promise<Sheet[]> {
    const { readWorkbook } = await import("../../data/workbook.js");
    const sheets = await readWorkbook(name, bytes, new Budget());
    return sheets.slice(0, MOST_TABLES).map(({ content }) => ({
      title: content.title ?? "",
      rows: content
        .grid("columns")
        .rows.slice(0, MOST_ROWS)
        .map(({ cells }) => cells.slice(0, MOST_SHEET_COLUMNS)),
    }));
  },

  async stage(handle: object, choice: StageChoice): Promise<Stage> {
    return (await import("./stage.js")).stageOf(modelOf(handle), choice);
  },

  axes(handle: object): string[] {
    const variables = declaredVariables(modelOf(handle));
    return variables.slice(0, MOST_AXES).map(({ name }) => name);
  },

  async picture(handle: object, options: PlaneChoice & { result: Result }): Promise<string> {
    const { drawPlane } = await import("../../plot/draw.js");
    const page = { title: "The solution set", key: "below" } as const;
    return drawPlane(page, prepare(modelOf(handle)), options, options.result);
  },

  async tree(handle: object, options: RunOptions): Promise<string> {
    const { drawTree, recordSearch } = await import("../../plot/draw.js");
    const search = await recordSearch(prepare(modelOf(handle)), options, platformHost);
    return drawTree({ title: "The search tree", key: "below" }, search);
  },
};
