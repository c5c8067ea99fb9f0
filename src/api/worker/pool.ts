import type { Thread } from "../../embedded/thread.js";
import type { Order, Report } from "./messages.js";

/** More workers than this run while there are calls for them, but are not kept afterwards. */
const MOST_IDLE_WORKERS = 2;

export interface Worker {
  readonly thread: Thread<Order, Report>;
  /** The models that it holds. */
  readonly models: Set<number>;
}

/** Gives each call a worker of its own, so that stopping one call harms no other. */
export class WorkerPool {
  private readonly all = new Set<Worker>();
  private readonly idle = new Set<Worker>();

  constructor(private readonly start: () => Thread<Order, Report>) {}

  acquire(model: number): Worker {
    const idle = [...this.idle];
    const worker = idle.find(({ models }) => models.has(model)) ??
      idle.at(-1) ?? { thread: this.start(), models: new Set() };
    this.all.add(worker);
    this.idle.delete(worker);
    worker.thread.setIdle(false);
    return worker;
  }

  release(worker: Worker): void {
    worker.thread.listen(
      () => {},
      () => this.end(worker),
    );
    worker.thread.setIdle(true);
    this.idle.add(worker);
    const [oldest] = this.idle;
    if (this.idle.size > MOST_IDLE_WORKERS) this.end(oldest);
  }

  end(worker: Worker): void {
    this.all.delete(worker);
    this.idle.delete(worker);
    worker.thread.stop();
  }

  forget(model: number): void {
    for (const { thread, models } of this.all) {
      if (models.delete(model)) thread.send({ kind: "forget", model });
    }
  }
}
