import { csvTable } from "../data/csv.js";
import { parseJsonData } from "../data/json.js";
import { plainValue } from "../data/nested.js";
import { matrixIn } from "../data/positional.js";
import { Budget } from "../model/ground/budget.js";
import type { Diagnostic } from "../syntax/diagnostic.js";
import type { SourceFile } from "../syntax/source.js";
import { checkedSamples, type Samples } from "./samples.js";

/** JSON with the two lists, or a table whose last column is the derivative. */
export async function parseSamples(
  source: SourceFile,
  onWarning?: (found: Diagnostic) => void,
): Promise<Samples> {
  if (!/\.json$/i.test(source.name) && !source.text.trimStart().startsWith("{")) {
    const { rows } = matrixIn(csvTable(source, new Budget()).grid("numbers"), {
      onWarning,
      lastColumn: /^(?:directional.)?deriv\w*$/i,
    });
    const directions = rows.map((row) => row.slice(0, -1));
    const span = { source, start: 0, end: 0 };
    const samples = { directions, derivatives: rows.map((row) => row.at(-1)) };
    return checkedSamples(samples, { directions: span, derivatives: span });
  }
  const inputs = parseJsonData(source);
  const [directions, derivatives] = ["directions", "derivatives"].map((wanted) => {
    const input = inputs.find(({ name }) => name === wanted);
    return (
      input && { ...input, value: plainValue(wanted, input.content, input.span, () => "number") }
    );
  });
  return checkedSamples(
    { directions: directions?.value, derivatives: derivatives?.value },
    { directions: directions?.span, derivatives: derivatives?.span },
  );
}
