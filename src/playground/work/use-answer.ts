import { useEffect, useState } from "preact/hooks";
import type { ReportedDiagnostic } from "../../solve/result.js";
import { diagnosticsOf } from "./model.js";

export interface Awaiting<Value> {
  /** While the next one is pending, this is still the last. */
  readonly value?: Value;
  readonly faults?: readonly ReportedDiagnostic[];
  readonly isPending: boolean;
}

/** Asks again whenever an input changes, and stops the work that is no longer wanted. */
export function useAnswer<Value>(
  ask: (signal: AbortSignal) => Promise<Value>,
  inputs: readonly unknown[],
  delayMilliseconds = 0,
): Awaiting<Value> {
  const [state, setState] = useState<Awaiting<Value>>({ isPending: true });
  useEffect(() => {
    const stopper = new AbortController();
    const settle = (outcome: Partial<Awaiting<Value>>): void => {
      if (!stopper.signal.aborted) setState({ ...outcome, isPending: false });
    };
    const start = (): void =>
      void ask(stopper.signal).then(
        (value) => settle({ value }),
        (failure) => settle({ faults: diagnosticsOf(failure) }),
      );
    const timer = setTimeout(start, state.isPending && !state.value ? 0 : delayMilliseconds);
    setState((last) => ({ ...last, isPending: true }));
    return () => {
      clearTimeout(timer);
      stopper.abort();
    };
  }, inputs);
  return state;
}
