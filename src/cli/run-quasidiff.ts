import { readSource } from "../node/read-source.js";
import { fitQuasidifferential, type Quasidifferential } from "../quasidiff/fit.js";
import type { QuasidiffOptions } from "../quasidiff/options.js";
import { parseSamples } from "../quasidiff/read.js";
import { toResult } from "../solve/answer.js";
import { exitStatusOf } from "./exit-status.js";
import { answerForFailure } from "./failure.js";
import { formatNumber } from "../results/numbers.js";
import { printJson } from "./output.js";
import { printDiagnostics } from "./print-diagnostics.js";
import { valueLines } from "./print-values.js";
import { alignColumns } from "./table.js";
import { watched } from "./watch.js";

export interface QuasidiffFlags extends QuasidiffOptions {
  readonly json?: boolean;
}

function render({ status, error, bound, box, V, W }: Quasidifferential): string {
  const summary = [
    ["status", status],
    ["error", formatNumber(error)],
    ["bound", formatNumber(bound)],
    ["box", `[${box.map(formatNumber).join(", ")}]^${V[0].length}`],
  ];
  const declarations = Object.entries({ V, W }).map(([name, vertices]) => ({
    name,
    first: 0,
    dimensions: [vertices, vertices[0]].map(({ length }) => ({ start: 1, length })),
  }));
  return `${[...alignColumns(summary, 2), "", ...valueLines({ V, W }, declarations)].join("\n")}\n`;
}

/** Returns the exit status. */
export async function runQuasidiff(file: string, flags: QuasidiffFlags): Promise<number> {
  try {
    const samples = await parseSamples(await readSource(file), (doubt) =>
      printDiagnostics([doubt]),
    );
    const found = await watched(({ options: { signal } }) =>
      fitQuasidifferential(samples, { ...flags, signal }),
    );
    if (flags.json) printJson(found);
    else process.stdout.write(render(found));
    return exitStatusOf(found.status);
  } catch (failure) {
    if (flags.json) printJson(toResult(answerForFailure(failure)));
    throw failure;
  }
}
