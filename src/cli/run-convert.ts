import { isInstanceFile } from "../formats/endings.js";
import { toText } from "../formats/to-text.js";
import { instanceIn } from "../load/load-instance.js";
import { disk } from "../node/files.js";
import { fail, warning } from "../syntax/diagnostic.js";
import { checkSize } from "../syntax/limits.js";
import { protectInputs } from "./load-model.js";
import { writeOutput } from "./output.js";
import { printDiagnostics } from "./print-diagnostics.js";

export async function runConvert(file: string, output: string | undefined): Promise<void> {
  if (!isInstanceFile(file)) {
    const hint = "`qlac compile` writes a model in those formats";
    fail("unreadable-file", `${file} is neither a .lp nor a .mps file`, undefined, hint);
  }
  if (output !== undefined) protectInputs(file, {}, output);
  const instance = instanceIn(file, disk.read(file));
  const text = toText(instance);
  printDiagnostics(instance.diagnostics);
  if (checkSize({ name: file, text })) {
    const message = "written out in the language, this model is too large for qlac to read";
    printDiagnostics([warning("file-too-large", message, undefined, `solve ${file} itself`)]);
  }
  await writeOutput(output, text);
}
