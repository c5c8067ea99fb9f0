import { parsePoint } from "../load/load-point.js";
import { nodeHost } from "../node/host.js";
import { readSource } from "../node/read-source.js";
import { checkPoint, toVerdict, type Finding } from "../solve/point/verdict.js";
import { coloursFor, type Colours } from "./colours.js";
import { EXIT } from "./exit-status.js";
import { answerForFailure } from "./failure.js";
import { loadModel } from "./load-model.js";
import type { ModelFlags } from "./model-flags.js";
import { formatNumber, formatRoughly } from "../results/numbers.js";
import { printJson } from "./output.js";
import { culpritLines } from "./print-culprits.js";
import { printDiagnostics } from "./print-diagnostics.js";
import { alignColumns } from "./table.js";

export interface PointFlags extends ModelFlags {
  readonly point?: string;
  readonly tolerance?: number;
  readonly json?: boolean;
}

function renderFinding(finding: Finding, colours: Colours): string {
  const { satisfied, objective, residual, violations } = finding;
  const rows = [
    ["point", satisfied ? colours.green("satisfies the model") : colours.red("violates the model")],
  ];
  if (Number.isFinite(objective)) rows.push(["objective", formatNumber(objective!)]);
  if (Number.isFinite(residual)) rows.push(["residual", formatRoughly(residual!)]);
  const details =
    violations.length > 0 ? ["", "These do not hold:", ...culpritLines(violations)] : [];
  return `${[...alignColumns(rows, 2), ...details].join("\n")}\n`;
}

/** Returns the exit status. */
export async function runCheckPoint(
  file: string,
  point: string,
  flags: PointFlags,
): Promise<number> {
  try {
    const { model, diagnostics } = await loadModel(file, flags);
    const { given, digits } = await parsePoint(model, await readSource(point));
    const finding = await checkPoint(
      model,
      given,
      { tolerance: flags.tolerance, digits },
      nodeHost,
    );
    printDiagnostics(finding.diagnostics);
    if (!flags.json) process.stdout.write(renderFinding(finding, coloursFor(process.stdout)));
    else
      printJson(toVerdict({ ...finding, diagnostics: [...diagnostics, ...finding.diagnostics] }));
    return finding.satisfied ? EXIT.decided : EXIT.undecided;
  } catch (failure) {
    const { diagnostics } = answerForFailure(failure);
    if (flags.json) printJson(toVerdict({ satisfied: false, violations: [], diagnostics }));
    throw failure;
  }
}
