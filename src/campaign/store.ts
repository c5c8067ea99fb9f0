// A results folder holds one file for each run, named by the run's key and put in place by an
// atomic rename. No file is shared between runs, so writers on any number of machines need no lock
// to stay consistent, and two folders are merged by copying.
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { dirname, join } from "node:path";
import { z } from "zod";
import { cannotWrite, replaceFile } from "../node/write-file.js";
import { fail } from "../syntax/diagnostic.js";
import { FORMAT, jsonOrNothing, recordSchema, type RunRecord } from "./record.js";

const indexSchema = z.object({
  format: z.literal(FORMAT),
  title: z.string(),
  instances: z.array(
    recordSchema.shape.instance.pick({ name: true, hash: true, family: true, dimension: true }),
  ),
  methods: z.array(recordSchema.shape.method.pick({ name: true, hash: true })),
});

/** Which version of each instance and method was last asked for, in the campaign's order. */
export type Index = Omit<z.output<typeof indexSchema>, "format">;

const formatSchema = z.object({ format: z.number() });

export class Store {
  constructor(readonly folder: string) {}

  /** Nothing when the run is missing or its file is damaged: either way it is still to be made. */
  find(key: string): RunRecord | undefined {
    return readStored(this.fileOf(key), recordSchema);
  }

  save(record: RunRecord): void {
    writeStored(this.fileOf(record.key), JSON.stringify(record));
  }

  remove(key: string): void {
    rmSync(this.fileOf(key), { force: true });
  }

  /** One at a time, since a record holds a whole solution. */
  *records(onDamaged: (file: string) => void): Generator<RunRecord> {
    const runs = join(this.folder, "runs");
    if (!existsSync(runs)) return;
    for (const name of readdirSync(runs, { recursive: true, encoding: "utf8" })) {
      // A write that was cut short leaves a temporary file with another ending.
      if (!/(^|[\\/])[\da-f]+\.json$/.test(name)) continue;
      const record = readStored(join(runs, name), recordSchema);
      if (record) yield record;
      else onDamaged(join(runs, name));
    }
  }

  readIndex(): Index | undefined {
    return readStored(join(this.folder, "index.json"), indexSchema);
  }

  /** Keeps the names that only an earlier campaign in this folder had. */
  updateIndex({ title, instances, methods }: Index): void {
    const earlier = this.readIndex();
    const index = {
      format: FORMAT,
      title,
      instances: withEarlier(instances, earlier?.instances),
      methods: withEarlier(methods, earlier?.methods),
    };
    writeStored(join(this.folder, "index.json"), JSON.stringify(index));
  }

  /** Subfolders keep each listing short, which matters on a cluster's file system. */
  fileOf(key: string): string {
    return join(this.folder, "runs", key.slice(0, 2), `${key}.json`);
  }
}

function withEarlier<Entry extends { name: string }>(now: Entry[], earlier: Entry[] = []): Entry[] {
  const names = new Set(now.map(({ name }) => name));
  return [...now, ...earlier.filter(({ name }) => !names.has(name))];
}

function readStored<Value>(file: string, schema: z.ZodType<Value>): Value | undefined {
  const content = jsonOrNothing(readIfPresent(file) ?? "");
  const parsed = schema.safeParse(content);
  if (parsed.success) return parsed.data;
  const format = formatSchema.safeParse(content).data?.format ?? FORMAT;
  if (format <= FORMAT) return undefined;
  const message = `${file} has format ${format}, and this qlac reads up to format ${FORMAT}`;
  return fail("newer-results", message, undefined, "upgrade qlac");
}

export function readIfPresent(file: string): string | undefined {
  try {
    return readFileSync(file, "utf8");
  } catch (failure) {
    if ((failure as NodeJS.ErrnoException).code === "ENOENT") return undefined;
    return fail("unreadable-file", `cannot read ${file}: ${(failure as Error).message}`);
  }
}

/** The file is whole and on the disk when this returns, or else is as it was. */
export function writeStored(file: string, text: string | Uint8Array): void {
  try {
    mkdirSync(dirname(file), { recursive: true });
    replaceFile(file, text);
  } catch (failure) {
    cannotWrite(file, failure);
  }
}
