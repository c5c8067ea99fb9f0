import { parseJsonData } from "../data/json.js";
import { DiagnosticError, type Diagnostic } from "../syntax/diagnostic.js";
import type { SourceFile } from "../syntax/source.js";
import { checkedSamples, type Samples } from "./samples.js";

/** JSON with the two lists, or a table whose last column is the derivative. */
export async function parseSamples(
  source: SourceFile,
  onWarning?: (found: Diagnostic) => void,
): Promise<Samples> {
  if (!/\.json$/i.test(source.name) && !source.text.trimStart().startsWith("{")) {
    const { parseTable } = await import("../data/csv.js");
    const rows = parseTable(source, { onWarning, lastColumn: /^(?:directional.)?deriv\w*$/i });
    const directions = rows.map((row) => row.slice(0, -1));
    const span = { source, start: 0, end: 0 };
    const samples = { directions, derivatives: rows.map((row) => row.at(-1)) };
    return checkedSamples(samples, { directions: span, derivatives: span });
  }
  const data = parseJsonData(source);
  const [directions, derivatives] = [data.get("directions"), data.get("derivatives")];
  const faults = [directions?.fault ?? [], derivatives?.fault ?? []].flat();
  if (faults.length > 0) throw new DiagnosticError(faults);
  return checkedSamples(
    { directions: directions?.value, derivatives: derivatives?.value },
    { directions: directions?.span, derivatives: derivatives?.span },
  );
}
