import { checkArgument, reportingFaults, TEXT } from "./arguments.js";

/** A model's text in the standard layout. Rejects with a `QlacError` if it has a syntax error. */
export function format(text: string): Promise<string> {
  return reportingFaults(async () => {
    checkArgument("the model", text, TEXT);
    const { formatSource } = await import("../editor/format/format.js");
    return formatSource({ name: "model.qla", text });
  });
}
