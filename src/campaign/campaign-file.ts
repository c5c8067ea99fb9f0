import { findNodeAtLocation, getNodeValue, parseTree, printParseErrorCode } from "jsonc-parser";
import type { Node, ParseError } from "jsonc-parser";
import { z } from "zod";
import { FAMILY_NAMES, MAX_SEED } from "../generate/families.js";
import { DiagnosticError, error, fail } from "../syntax/diagnostic.js";
import type { SourceFile, Span } from "../syntax/source.js";

const MAX_RANGE_LENGTH = 100_000;
/** In seconds. With the grace that a run gets, much more would overflow a timer. */
export const MAX_TIME_LIMIT = 20 * 24 * 3600;

const text = z.string().regex(/^\P{Cc}+$/u, "expected some text, without control characters");
const count = z.int().positive();
const timeLimit = z.number().positive().max(MAX_TIME_LIMIT);
const memoryLimit = z.number().positive();

/** One axis of a grid: a value, a list of values, or a range with both ends. */
function axis(value: z.ZodNumber): z.ZodType<number[]> {
  const range = z
    .strictObject({ from: value.int(), to: value.int(), step: count.default(1) })
    .refine(
      ({ from, to, step }) => from <= to && (to - from) / step < MAX_RANGE_LENGTH,
      `expected a range that rises, with at most ${MAX_RANGE_LENGTH} values`,
    );
  const expected = 'expected a number, a list of numbers or {"from": …, "to": …}';
  return z.union([value, z.array(value).min(1), range], expected).transform((given) => {
    if (typeof given === "number") return [given];
    if (Array.isArray(given)) return given;
    const length = Math.floor((given.to - given.from) / given.step) + 1;
    return Array.from({ length }, (_, index) => given.from + index * given.step);
  });
}

const generatorGrid = z.strictObject({
  generate: z.enum(FAMILY_NAMES),
  n: axis(count),
  m: axis(count).optional(),
  k: axis(count).optional(),
  seed: axis(z.int().min(0).max(MAX_SEED)).default([1]),
  family: text.optional(),
});

const fileGrid = z.strictObject({
  model: text,
  data: z.preprocess((given) => [given ?? []].flat(), z.array(text)),
  param: z.record(text, axis(z.number())).default({}),
  name: text.optional(),
  family: text.optional(),
  dimension: z
    .union([z.number(), text], "expected a number or a name from the params or the data")
    .optional(),
});

/** The key `generate` picks the shape, so that a fault is not reported against both. */
const instances = z.unknown().transform((given, context) => {
  const generated = typeof given === "object" && given !== null && "generate" in given;
  const parsed = generated
    ? generatorGrid.safeParse(given)
    : fileGrid.safeParse(typeof given === "string" ? { model: given } : given);
  if (parsed.success) return parsed.data;
  for (const issue of parsed.error.issues) context.addIssue({ ...issue });
  return z.NEVER;
});

const method = z.strictObject({
  name: text,
  flags: z.array(text, 'expected a list of words, such as ["--target", "milp"]').default([]),
  command: z.array(text).min(1).optional(),
  revision: text.optional(),
  certify: z.boolean().optional(),
  timeLimit: timeLimit.optional(),
  memoryLimit: memoryLimit.optional(),
});

const campaignSchema = z.strictObject({
  title: text.optional(),
  instances: z.array(instances).min(1),
  methods: z.array(method).min(1),
  repeats: count.default(1),
  timeLimit: timeLimit.default(60),
  memoryLimit: memoryLimit.default(4096),
  slurm: z
    .strictObject({
      partition: text.optional(),
      account: text.optional(),
      flags: z.array(text).optional(),
    })
    .default({}),
});

export type Campaign = z.output<typeof campaignSchema>;
export type GeneratorGrid = z.output<typeof generatorGrid>;
export type FileGrid = z.output<typeof fileGrid>;
export type MethodEntry = z.output<typeof method>;

interface CampaignFile {
  readonly campaign: Campaign;
  /** Where the value at a path stands in the file or, if it is missing, its nearest parent. */
  readonly spanAt: (...path: PropertyKey[]) => Span;
}

/** Reads JSON, with comments if wanted, and reports each fault at its place. */
export function parseCampaign(source: SourceFile): CampaignFile {
  const root = syntaxTree(source);
  const spanAt = (...path: PropertyKey[]): Span => {
    const node = findNodeAtLocation(root, path as (string | number)[]);
    if (!node) return spanAt(...path.slice(0, -1));
    return { source, start: node.offset, end: node.offset + node.length };
  };
  const parsed = campaignSchema.safeParse(getNodeValue(root));
  if (parsed.success) return { campaign: parsed.data, spanAt };
  throw new DiagnosticError(
    parsed.error.issues.map((issue) => {
      const strayKey = issue.code === "unrecognized_keys" ? issue.keys.slice(0, 1) : [];
      const place = z.core.toDotPath(issue.path) || "the campaign";
      return error(
        "bad-campaign",
        `${place}: ${issue.message}`,
        spanAt(...issue.path, ...strayKey),
      );
    }),
  );
}

function syntaxTree(source: SourceFile): Node {
  const faults: ParseError[] = [];
  const root = parseTree(source.text, faults, { allowTrailingComma: true });
  if (root && faults.length === 0) return root;
  const [{ error: code, offset, length }] = faults;
  const span = { source, start: offset, end: offset + length };
  return fail("bad-campaign", `this is not JSON: ${printParseErrorCode(code)}`, span);
}
