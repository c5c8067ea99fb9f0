import { mkdirSync, realpathSync } from "node:fs";
import { basename, dirname, extname, join } from "node:path";
import { DiagnosticError, error, fail, type Diagnostic } from "../syntax/diagnostic.js";
import type { SourceFile, Span } from "../syntax/source.js";
import { MAX_TIME_LIMIT, parseCampaign, type Campaign, type MethodEntry } from "./campaign-file.js";
import { Fingerprints } from "./fingerprint.js";
import { numericFlag } from "./flags.js";
import { fileInstances, generatedInstances, MAX_RUNS } from "./instances.js";
import { hashOf, type Instance, type Method, type Run } from "./record.js";
import { Store } from "./store.js";

/** Where runs are made and kept. */
export interface Site {
  /** The campaign file's folder: paths start from it, and each run works in it. */
  readonly folder: string;
  readonly store: Store;
}

export interface Plan extends Site {
  readonly runs: readonly Run[];
  readonly slurm: Campaign["slurm"];
}

/** Why `qlac solve` would refuse these flags, if it would. */
type FlagCheck = (flags: readonly string[]) => string | undefined;

/** Lists the campaign's runs, and notes in the results which versions are now the current ones. */
export function planCampaign(source: SourceFile, results: string, flagFault: FlagCheck): Plan {
  const { campaign, spanAt } = parseCampaign(source);
  // With links resolved, since a path from one folder to the other must hold for the system too.
  const folder = realpathSync(dirname(source.name));
  const store = new Store(createFolder(results));
  const places = { folder, campaign: join(folder, basename(source.name)), results: store.folder };
  const fingerprints = new Fingerprints(folder);
  const faults: Diagnostic[] = [];

  const methods = new Map<string, Method>();
  campaign.methods.forEach((entry, index) =>
    collectFaults(faults, spanAt("methods", index), () => {
      const flags = entry.certify ? [...entry.flags, "--certificate", "proof.qlc"] : entry.flags;
      const fault = entry.command ? undefined : flagFault(flags);
      if (fault) fail("bad-campaign", fault, spanAt("methods", index, "flags"));
      if (methods.has(entry.name)) fail("bad-campaign", `two methods are named ${entry.name}`);
      const method = withLimits(entry, campaign);
      methods.set(entry.name, { ...method, hash: fingerprints.ofMethod(method) });
    }),
  );

  const instances = new Map<string, Instance>();
  campaign.instances.forEach((grid, index) =>
    collectFaults(faults, spanAt("instances", index), () => {
      const found =
        "generate" in grid ? generatedInstances(grid, places) : fileInstances(grid, places);
      for (const one of found) addOnce(instances, { ...one, hash: fingerprints.ofInstance(one) });
    }),
  );

  if (faults.length > 0) throw new DiagnosticError(faults);
  if (instances.size * methods.size * campaign.repeats > MAX_RUNS) {
    fail("bad-campaign", `the campaign passes the limit of ${MAX_RUNS} runs`, spanAt("repeats"));
  }
  store.updateIndex({
    title: campaign.title ?? basename(source.name, extname(source.name)),
    instances: [...instances.values()].map(({ name, hash, family, dimension }) => ({
      name,
      hash,
      family,
      dimension,
    })),
    methods: [...methods.values()].map(({ name, hash }) => ({ name, hash })),
  });
  const runs = listRuns([...instances.values()], [...methods.values()], campaign.repeats);
  return { folder, store, runs, slurm: campaign.slurm };
}

function createFolder(results: string): string {
  try {
    mkdirSync(results, { recursive: true });
    return realpathSync(results);
  } catch (failure) {
    return fail("cannot-write", `cannot create ${results}: ${(failure as Error).message}`);
  }
}

/** Gives each fault of one entry that entry's place, and lets the other entries be checked too. */
function collectFaults(faults: Diagnostic[], span: Span, check: () => void): void {
  try {
    check();
  } catch (failure) {
    if (!(failure instanceof DiagnosticError)) throw failure;
    for (const fault of failure.diagnostics) {
      faults.push(error(fault.code, fault.message, fault.span ?? span, fault.hint));
    }
  }
}

function withLimits(entry: MethodEntry, campaign: Campaign): Omit<Method, "hash"> {
  const seconds = entry.timeLimit ?? numericFlag(entry.flags, "--time-limit") ?? campaign.timeLimit;
  const memoryLimit = entry.memoryLimit ?? campaign.memoryLimit;
  return { ...entry, timeLimit: Math.min(seconds, MAX_TIME_LIMIT), memoryLimit };
}

/** Patterns may overlap, but one name must not stand for two instances. */
function addOnce(instances: Map<string, Instance>, instance: Instance): void {
  const earlier = instances.get(instance.name);
  if (!earlier) instances.set(instance.name, instance);
  else if (earlier.hash !== instance.hash) {
    const message = `two different instances are named ${instance.name}`;
    fail("bad-campaign", message, undefined, 'give one of them another "name"');
  }
}

/** An instance's runs stand together, so that a campaign that was cut short can be compared. */
function listRuns(instances: Instance[], methods: Method[], repeats: number): Run[] {
  return Array.from({ length: repeats }, (_, index) => index + 1).flatMap((repeat) =>
    instances.flatMap((instance) =>
      methods.map((method) => {
        const key = hashOf(instance.name, instance.hash, method.name, method.hash, repeat);
        return { key, instance, method, repeat };
      }),
    ),
  );
}
