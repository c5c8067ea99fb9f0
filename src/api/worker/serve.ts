import { parentThread } from "#platform/threads";
import { QlacError } from "../error.js";
import { reportingFaults } from "../arguments.js";
import { loadHere } from "../load-here.js";
import type { Model } from "../model.js";
import type { Call, Order, Report } from "./messages.js";

/** `stand` adds to the answer that counts if the worker has to be ended before it is done. */
export type WorkerFunction = (
  model: Model,
  options: never,
  stand: (news: object) => void,
) => unknown;

const send = (report: Report): void => parentThread.send(report);

/** Makes this worker answer the calls of a `RemoteModel`. */
export function serveCalls(functions: Readonly<Record<string, WorkerFunction>>): void {
  const models = new Map<number, Model>();
  let stopper: AbortController | undefined;

  const answer = async (call: Call, signal: AbortSignal): Promise<unknown> => {
    const options: Record<string, unknown> = { ...call.options, signal };
    for (const name of call.callbacks) {
      options[name] = (value: unknown) => send({ kind: "callback", name, value });
    }
    let model = models.get(call.model);
    if (call.recipe) {
      const { source, record, options: recipe } = call.recipe;
      const { timeLimit = Infinity } = call.options as { timeLimit?: number };
      const started = performance.now();
      model = await loadHere(source, { ...recipe, timeLimit }, record);
      models.set(call.model, model);
      send({ kind: "loaded", record });
      options.timeLimit = Math.max(0, timeLimit - (performance.now() - started) / 1000);
    }
    const stand = (news: object): void => send({ kind: "interim", news });
    return functions[call.name](model!, options as never, stand);
  };

  parentThread.listen((order: Order) => {
    if (order.kind === "forget") return void models.delete(order.model);
    if (order.kind === "abort") return stopper?.abort();
    const { signal } = (stopper = new AbortController());
    reportingFaults(() => answer(order, signal)).then(
      (value) => send({ kind: "done", value }),
      (failure: unknown) =>
        failure instanceof QlacError
          ? send({ kind: "refused", diagnostics: failure.diagnostics })
          : send({ kind: "failed", failure }),
    );
  });
}
