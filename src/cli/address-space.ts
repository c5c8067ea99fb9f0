// V8 reserves 10 GB of addresses around each WebAssembly memory, in place of checking bounds. Under
// `ulimit -v`, as on many clusters, that is refused. Only a flag at Node's start turns it off.
import { readFileSync } from "node:fs";

const FLAG = "--disable-wasm-trap-handler";
const PASSED_ON_SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

export function needsRestart(): boolean {
  if (process.platform !== "linux" || process.execArgv.includes(FLAG)) return false;
  try {
    const isLimited = /^Max address space +\d/m.test(readFileSync("/proc/self/limits", "latin1"));
    return isLimited && process.allowedNodeEnvironmentFlags.has(FLAG);
  } catch {
    return false;
  }
}

/** Runs the same command under the flag, and ends as it does. */
export async function restart(): Promise<void> {
  const { spawn } = await import("node:child_process");
  const args = [FLAG, ...process.execArgv, ...process.argv.slice(1)];
  // The C library would set 64 MB of addresses aside for each thread.
  const env = { MALLOC_ARENA_MAX: "2", ...process.env };
  const child = spawn(process.execPath, args, { stdio: "inherit", env });
  for (const signal of PASSED_ON_SIGNALS) process.on(signal, () => child.kill(signal));
  child.on("exit", (status, signal) => {
    if (!signal) return void (process.exitCode = status!);
    process.removeAllListeners(signal).kill(process.pid, signal);
  });
}
