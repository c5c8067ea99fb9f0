// What the playground's worker does beyond the API. Each view's code is loaded when it is shown.
import { platformHost } from "#platform/host";
import { loadedBy } from "../../api/loaded.js";
import type { Model } from "../../model/model.js";
import { declaredVariables } from "../../model/values.js";
import type { PlaneChoice } from "../../plot/plane.js";
import { priceTables, valueTables, type KeyedTable } from "../../results/tables.js";
import type { RunOptions } from "../../solve/options.js";
import { prepare } from "../../solve/prepare.js";
import type { Result } from "../../solve/result.js";
import type { Stage, StageChoice } from "./stage.js";

export interface Tables {
  /** One list for each solution. */
  readonly solutions: readonly (readonly KeyedTable[])[];
  readonly prices: readonly KeyedTable[];
}

const MOST_SOLUTIONS = 100;
const MOST_AXES = 200;

const modelOf = (handle: object): Model => loadedBy(handle).model;

export const VIEW_FUNCTIONS = {
  tables(handle: object, { result }: { result: Result }): Tables {
    const model = modelOf(handle);
    const { solutions = [result], constraints } = result;
    return {
      solutions: solutions
        .slice(0, MOST_SOLUTIONS)
        .flatMap(({ values }) => (values ? [valueTables(model, values)] : [])),
      prices: priceTables(model, constraints),
    };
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
