import { spawn, type ChildProcess } from "node:child_process";
import { megabytesUsed, MEMORY_POLL_MS } from "./memory.js";

interface Limits {
  readonly seconds: number;
  readonly megabytes: number;
  readonly cwd: string;
  readonly signal: AbortSignal;
}

export interface Ending {
  readonly stdout: string;
  /** Only the end of it. */
  readonly stderr: string;
  /** Such as `exit status 1` or `signal SIGSEGV`. */
  readonly exit: string;
  readonly exceeded?: "time" | "memory";
  readonly wallSeconds: number;
  readonly peakMegabytes?: number;
}

const STDERR_KEPT = 4_000;
const MAX_STDOUT = 256 * 2 ** 20;
const HAS_GROUPS = process.platform !== "win32";

/**
 * Descriptor 3 is a pipe that only we hold open. However we end, even by SIGKILL, the system closes
 * it; `read` then returns and the run's whole process group is killed. On Windows, Node itself ends
 * its children.
 */
const WATCHDOG = '(read -r _ <&3; kill -s KILL 0) >/dev/null 2>&1 & exec "$@" 3<&-';

function start([program, ...args]: readonly string[], cwd: string): ChildProcess {
  if (!HAS_GROUPS) return spawn(program, args, { cwd, stdio: ["ignore", "pipe", "pipe"] });
  return spawn("/bin/sh", ["-c", WATCHDOG, "qlac-run", program, ...args], {
    cwd,
    detached: true,
    stdio: ["ignore", "pipe", "pipe", "pipe"],
  });
}

function killGroup({ pid }: ChildProcess): void {
  try {
    if (pid !== undefined) process.kill(HAS_GROUPS ? -pid : pid, "SIGKILL");
  } catch {
    // It has ended already.
  }
}

/** Runs a command, with no shell to interpret its words, and leaves none of its processes behind. */
export function runLimited(command: readonly string[], limits: Limits): Promise<Ending> {
  const started = performance.now();
  const child = start(command, limits.cwd);
  let [stdout, stderr, peak, wallSeconds] = ["", "", 0, 0];
  let exceeded: Ending["exceeded"];

  const kill = (): void => killGroup(child);
  const stopFor = (limit: Ending["exceeded"]): void => {
    exceeded ??= limit;
    kill();
  };
  const measure = (): void => {
    if (child.pid !== undefined) peak = Math.max(peak, megabytesUsed(child.pid));
    if (peak > limits.megabytes) stopFor("memory");
  };
  const deadline = setTimeout(stopFor, limits.seconds * 1000, "time");
  const poll = setInterval(measure, MEMORY_POLL_MS);
  const stopWatching = (): void => {
    wallSeconds = (performance.now() - started) / 1000;
    clearTimeout(deadline);
    clearInterval(poll);
    limits.signal.removeEventListener("abort", kill);
  };

  limits.signal.addEventListener("abort", kill);
  child.stdout?.setEncoding("utf8").on("data", (chunk: string) => {
    // The answer comes last, so this is the moment to catch the peak of a short run.
    if (stdout === "") measure();
    if (stdout.length < MAX_STDOUT) stdout += chunk;
  });
  child.stderr?.setEncoding("utf8").on("data", (chunk: string) => {
    stderr = (stderr + chunk).slice(-STDERR_KEPT);
  });
  return new Promise((resolve, reject) => {
    child.on("error", (failure) => {
      stopWatching();
      reject(failure);
    });
    child.on("exit", () => {
      stopWatching();
      kill();
    });
    child.on("close", (code, signal) => {
      const exit = signal ? `signal ${signal}` : `exit status ${code}`;
      resolve({ stdout, stderr, exit, exceeded, wallSeconds, peakMegabytes: peak || undefined });
    });
  });
}
