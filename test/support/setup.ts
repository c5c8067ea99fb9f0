import { setImmediate as nextTurn } from "node:timers/promises";
import { afterEach } from "vitest";

// Vitest fails a run when a worker has not read its messages for a minute, and a file of
// synchronous tests would never read them.
afterEach(() => nextTurn());
