// A claim tells other benches on the same folder that a run is under way. Claims only save work:
// were two to make the same run, the store would still hold it once.
import { mkdirSync, rmSync, statSync, utimes, writeFileSync } from "node:fs";
import { hostname } from "node:os";
import { dirname, join } from "node:path";
import { fail } from "../syntax/diagnostic.js";
import { readIfPresent } from "./store.js";

const HEARTBEAT_MS = 5_000;
/** Allows for a cluster's attribute caches, and for clocks that differ a little. */
const LAPSE_MS = 90_000;
/** A claim is created empty, and gets its owner's name at once. */
const UNSIGNED_LAPSE_MS = 2_000;

/** Gives the function that releases the claim, or nothing when another bench holds it. */
export function claim(folder: string, key: string): (() => void) | undefined {
  const file = join(folder, "claims", key);
  if (!create(file)) {
    if (isHeld(file)) return undefined;
    rmSync(file, { force: true });
    if (!create(file)) return undefined;
  }
  const renew = (): void => utimes(file, new Date(), new Date(), () => {});
  const heartbeat = setInterval(renew, HEARTBEAT_MS);
  return () => {
    clearInterval(heartbeat);
    rmSync(file, { force: true });
  };
}

function create(file: string): boolean {
  try {
    mkdirSync(dirname(file), { recursive: true });
    writeFileSync(file, `${process.pid} ${hostname()}`, { flag: "wx" });
    return true;
  } catch (failure) {
    const { code, syscall, message } = failure as NodeJS.ErrnoException;
    if (code === "EEXIST" && syscall === "open") return false;
    return fail("cannot-write", `cannot write ${file}: ${message}`);
  }
}

function isHeld(file: string): boolean {
  const age = Date.now() - (statSync(file, { throwIfNoEntry: false })?.mtimeMs ?? Date.now());
  const [pid, host] = (readIfPresent(file) ?? "").split(" ");
  if (host === undefined) return Math.abs(age) < UNSIGNED_LAPSE_MS;
  if (age >= LAPSE_MS) return false;
  // In a container that was started again, we may well have the number of the bench that was killed.
  return host !== hostname() || (Number(pid) !== process.pid && isRunning(Number(pid)));
}

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (failure) {
    return (failure as NodeJS.ErrnoException).code === "EPERM";
  }
}
