// The stored form of a run. Folders written by any release must open in every later one, so
// format 1 may gain optional fields and nothing else; test/campaign/format-1 holds it to that.
import { createHash } from "node:crypto";
import { z } from "zod";
import type { Result } from "../solve/result.js";

export const FORMAT = 1;

const DECIDED_STATUSES = ["optimal", "feasible", "infeasible", "unbounded"] as const;
const FAULT_STATUSES = ["memory", "failed", "error", "crashed"] as const;
const SOLVER_STATUSES = [...DECIDED_STATUSES, "limit", "failed", "error"] as const;

const instanceSchema = z.object({
  name: z.string(),
  /** Of the model, its imports, its data and its parameters. */
  hash: z.string(),
  family: z.string(),
  dimension: z.number().optional(),
  model: z.string(),
  data: z.array(z.string()),
  param: z.array(z.string()),
});

const methodSchema = z.object({
  name: z.string(),
  /** Of what the campaign gave for the other fields, and of the data that the flags name. */
  hash: z.string(),
  flags: z.array(z.string()),
  command: z.array(z.string()).optional(),
  revision: z.string().optional(),
  certify: z.boolean().optional(),
  /** In seconds. */
  timeLimit: z.number(),
  /** In megabytes of 2^20 bytes. */
  memoryLimit: z.number(),
});

/** Many programs print a missing or infinite number as `null`. */
const numberIfAny = z.preprocess((value) => value ?? undefined, z.number().optional()).optional();

/** What a run must print. Whatever else it prints, such as the point, is stored too. */
export const answerSchema = z.looseObject({
  status: z.enum(SOLVER_STATUSES satisfies readonly Result["status"][]),
  objective: numberIfAny,
  bound: numberIfAny,
  stats: z.looseObject({
    seconds: z.number().nonnegative(),
    nodes: numberIfAny,
    rootBound: numberIfAny,
    size: z.looseObject({ columns: numberIfAny }).optional(),
  }),
  diagnostics: z
    .array(
      z.looseObject({ severity: z.string(), code: z.unknown().optional(), message: z.string() }),
    )
    .optional(),
});

/** What `qlac verify` said of a run's certificate. */
export const verificationSchema = z.looseObject({
  verified: z.boolean(),
  status: z.string().optional(),
  reason: z.string().optional(),
  wallSeconds: z.number(),
});

export const recordSchema = z.object({
  format: z.literal(FORMAT),
  key: z.string(),
  instance: instanceSchema,
  method: methodSchema,
  repeat: z.int(),
  status: z.enum([...SOLVER_STATUSES, "memory", "crashed"]),
  /** Missing when the process gave none. */
  answer: answerSchema.optional(),
  verification: verificationSchema.optional(),
  /** Why there is no answer. */
  message: z.string().optional(),
  wallSeconds: z.number(),
  peakMegabytes: z.number().optional(),
  startedAt: z.string(),
  versions: z.record(z.string(), z.string()),
  machine: z.object({
    host: z.string(),
    processor: z.string(),
    cores: z.number(),
    megabytes: z.number(),
    system: z.string(),
  }),
});

export type Instance = z.output<typeof instanceSchema>;
export type Method = z.output<typeof methodSchema>;
export type Answer = z.output<typeof answerSchema>;
export type RunRecord = z.output<typeof recordSchema>;
export type RunStatus = RunRecord["status"];

/** A run that is still to be made. Its key names its file, so it can be stored only once. */
export type Run = Pick<RunRecord, "key" | "instance" | "method" | "repeat">;

export const isDecided = (status: RunStatus): boolean =>
  (DECIDED_STATUSES as readonly string[]).includes(status);

export const isFault = (status: RunStatus): boolean =>
  (FAULT_STATUSES as readonly string[]).includes(status);

/** Why a run went wrong, if it did. */
export function troubleIn({ message, answer, verification }: RunRecord): string | undefined {
  const fault = answer?.diagnostics?.find(({ severity }) => severity === "error");
  return message ?? fault?.message ?? verification?.reason;
}

export function isProven({ status, verification }: RunRecord): boolean {
  return isDecided(status) && verification?.verified === true && verification.status === status;
}

export function hashOf(...parts: unknown[]): string {
  return createHash("sha256").update(JSON.stringify(parts)).digest("hex").slice(0, 32);
}

/** Text that is not JSON fits no schema. */
export function jsonOrNothing(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}
