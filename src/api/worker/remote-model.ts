import { changed, type TextOptions } from "../../load/load-model.js";
import { emptyRecord } from "../../load/remembered-files.js";
import { QlacError } from "../error.js";
import type { Call, Recipe, Report } from "./messages.js";
import type { WorkerPool } from "./pool.js";

/** After an abort, the worker's own answer is waited for this long. */
const ANSWER_MILLISECONDS = 40;
/** It then has this long to end its solvers and remove their files, and is kept if it does. */
const TIDYING_MILLISECONDS = 500;

export interface CallOptions {
  readonly signal?: AbortSignal;
}

let lastId = 0;
const unreachable = new FinalizationRegistry<() => void>((forget) => forget());

/** Apart from the model, so that the function does not keep the model alive. */
const forgetting = (pool: WorkerPool, id: number) => (): void => pool.forget(id);

/** A model that lives in workers. Any worker can load it, so any can be ended at any time. */
export class RemoteModel {
  private readonly id = ++lastId;
  private recipe: Recipe;

  constructor(
    private readonly pool: WorkerPool,
    source: Recipe["source"],
    options: Recipe["options"],
    record = emptyRecord(),
  ) {
    try {
      this.recipe = structuredClone({ source, options, record });
    } catch (cause) {
      throw new TypeError("For a worker, give data that `structuredClone` can copy.", { cause });
    }
    unreachable.register(this, forgetting(pool, this.id));
  }

  /** Another model, from the same files. */
  changed(changes: TextOptions): RemoteModel {
    const { source, options, record } = this.recipe;
    return new RemoteModel(this.pool, source, changed(options, changes), record);
  }

  /** Frees the workers' memory now. A later call loads the model again. */
  unload(): void {
    this.pool.forget(this.id);
  }

  /**
   * Runs one of the worker's functions. After an abort, `whenStopped` makes the answer of the
   * interim reports; without it, the call is rejected with the signal's reason.
   */
  call<Answer>(
    name: string,
    { signal, ...options }: CallOptions & Partial<Record<string, unknown>>,
    whenStopped?: (interim: Partial<Answer>) => Answer,
  ): Promise<Answer> {
    return new Promise((resolve, reject) => {
      const interim: Partial<Answer> = {};
      const giveUp = (): void =>
        whenStopped ? resolve(whenStopped(interim)) : reject(signal?.reason);
      if (signal?.aborted) return giveUp();

      const { pool } = this;
      const worker = pool.acquire(this.id);
      const callbacks = new Map(Object.entries(options).filter(isCallback));
      let timer: ReturnType<typeof setTimeout> | undefined;
      const stop = (): void => {
        if (timer !== undefined) return;
        worker.thread.send({ kind: "abort" });
        timer = setTimeout(() => {
          callbacks.clear();
          giveUp();
          timer = setTimeout(() => leave(() => pool.end(worker)), TIDYING_MILLISECONDS);
        }, ANSWER_MILLISECONDS);
      };
      const leave = (dismiss = (): void => pool.release(worker)): void => {
        clearTimeout(timer);
        signal?.removeEventListener("abort", stop);
        dismiss();
      };

      const onReport = (report: Report): void => {
        switch (report.kind) {
          case "loaded":
            worker.models.add(this.id);
            this.recipe = { ...this.recipe, record: report.record };
            return;
          case "interim":
            return void Object.assign(interim, report.news);
          case "callback":
            try {
              return callbacks.get(report.name)?.(report.value);
            } catch (failure) {
              callbacks.clear();
              reject(failure);
              return stop();
            }
          case "done":
            leave();
            return signal?.aborted && !whenStopped ? giveUp() : resolve(report.value as Answer);
          default:
            leave();
            reject(report.kind === "refused" ? new QlacError(report.diagnostics) : report.failure);
        }
      };
      worker.thread.listen(onReport, (failure) => {
        leave(() => pool.end(worker));
        reject(failure);
      });
      signal?.addEventListener("abort", stop);
      try {
        worker.thread.send(this.order(name, options, worker.models.has(this.id)));
      } catch (failure) {
        leave();
        throw failure;
      }
    });
  }

  private order(name: string, options: object, isHeld: boolean): Call {
    const entries = Object.entries(options);
    return {
      kind: "call",
      model: this.id,
      recipe: isHeld ? undefined : this.recipe,
      name,
      options: Object.fromEntries(entries.filter((entry) => !isCallback(entry))),
      callbacks: entries.filter(isCallback).map(([option]) => option),
    };
  }
}

function isCallback(entry: [string, unknown]): entry is [string, (value: unknown) => void] {
  return typeof entry[1] === "function";
}
