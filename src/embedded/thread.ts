export type SolverScript = "highs" | "jslp";

/** A worker, seen from the thread that started it. */
export interface Thread<Order, Report> {
  send(order: Order): void;
  /** Replaces the earlier listeners. A failure ends the thread. */
  listen(onReport: (report: Report) => void, onFailure: (failure: Error) => void): void;
  /** An idle thread does not keep a process alive. */
  setIdle(isIdle: boolean): void;
  stop(): void;
}

/** In a worker: the way to the thread that started it. */
export interface ParentThread {
  send(report: unknown): void;
  listen<Order>(onOrder: (order: Order) => void): void;
}
