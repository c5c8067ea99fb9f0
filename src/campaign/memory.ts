import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";

/** Linux is asked through /proc, which is cheap; other systems by starting `ps`. */
export const MEMORY_POLL_MS = process.platform === "linux" ? 50 : 500;

/** The resident memory of a process that leads its group and of all that it started; 0 if unknown. */
export function megabytesUsed(pid: number): number {
  if (process.platform === "win32") return 0;
  return (process.platform === "linux" ? treeKilobytes(pid) : groupKilobytes(pid)) / 1024;
}

/** Adds up high-water marks, so that a peak between two looks is not missed. */
function treeKilobytes(pid: number): number {
  let kilobytes = 0;
  try {
    const status = readFileSync(`/proc/${pid}/status`, "latin1");
    kilobytes += Number(/^VmHWM:\s*(\d+)/m.exec(status)?.[1] ?? 0);
    for (const thread of readdirSync(`/proc/${pid}/task`)) {
      const children = readFileSync(`/proc/${pid}/task/${thread}/children`, "latin1");
      for (const child of children.match(/\d+/g) ?? []) kilobytes += treeKilobytes(Number(child));
    }
  } catch {
    // The process or one of its threads ended while it was being read.
  }
  return kilobytes;
}

function groupKilobytes(group: number): number {
  const listing = execFileSync("ps", ["-A", "-o", "pgid=", "-o", "rss="], { encoding: "utf8" });
  const processes = listing.split("\n").map((line) => line.trim().split(/\s+/).map(Number));
  return processes.reduce((sum, [leader, size]) => (leader === group ? sum + size : sum), 0);
}
