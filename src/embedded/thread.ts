/** The scripts that run on threads of their own. */
export type Script = "highs" | "jslp" | "api";

/** A worker, seen from the thread that started it. */
export interface Thread<Order, Report> {
  send(order: Order): void;
  /** Replaces the earlier listeners. A failure ends the thread. */
  listen(onReport: (report: Report) => void, onFailure: (failure: Error) => void): void;
  /** An idle thread does not keep a process alive. */
  setIdle(isIdle: boolean): void;
  stop(): void;
}

/** What each platform provides as `#platform/threads`. */
export interface PlatformThreads {
  start<Order, Report>(script: Script): Thread<Order, Report>;
  /** In a worker: the way to the thread that started it. */
  readonly parent: {
    send(report: unknown): void;
    listen<Order>(onOrder: (order: Order) => void): void;
  };
}
