// A method with `certify` leaves a certificate for each run, which a process of its own then checks.
import { mkdirSync, rmSync } from "node:fs";
import { dirname, join } from "node:path";
import { flagValues } from "./flags.js";
import type { Ending } from "./limited-process.js";
import { jsonOrNothing, verificationSchema, type Run, type RunRecord } from "./record.js";
import type { Store } from "./store.js";

/** The flags of a method that say what the model is, and how near an optimum must be. */
const SHARED_FLAGS = ["--data", "--param", "--with", "--margin", "--gap"];

/** What an earlier attempt left there is removed, so that it cannot be taken for this one's. */
export function freshCertificate({ key }: Run, store: Store): string {
  const path = join(store.folder, "certificates", `${key}.qlc`);
  mkdirSync(dirname(path), { recursive: true });
  rmSync(path, { force: true });
  return path;
}

export function verifyFlags(flags: readonly string[]): string[] {
  // A solve's gap is by default its tolerance, and the last value of a flag counts.
  const gaps = flagValues(flags, "--tolerance").map((value) => `--gap=${value}`);
  const shared = SHARED_FLAGS.flatMap((flag) =>
    flagValues(flags, flag).map((value) => `${flag}=${value}`),
  );
  return [...gaps, ...shared, "--json"];
}

export function verificationIn({
  stdout,
  exceeded,
  exit,
  wallSeconds,
}: Ending): RunRecord["verification"] {
  const printed = jsonOrNothing(stdout) as object | undefined;
  const reason = exceeded ? `the check ran out of ${exceeded}` : `the check ended with ${exit}`;
  return (
    verificationSchema.safeParse({ ...printed, wallSeconds }).data ?? {
      verified: false,
      reason,
      wallSeconds,
    }
  );
}
