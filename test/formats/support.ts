import { toText } from "../../src/formats/to-text.js";
import { instanceIn, loadInstance } from "../../src/load/load-instance.js";
import { nodeHost } from "../../src/node/host.js";
import { solveModel } from "../../src/solve/solve.js";
import { DiagnosticError } from "../../src/syntax/diagnostic.js";
import { modelOf } from "../support/model.js";

/** The optimum, or else the status. */
export async function answerOf(model, options = {}) {
  const { status, objective } = await solveModel(model, { threads: 1, ...options }, nodeHost);
  return status === "optimal" ? objective : status === "feasible" ? 0 : status;
}

export function fileModel(name: string, content: string | Uint8Array) {
  const { model, diagnostics } = loadInstance(name, content);
  if (!model) throw new DiagnosticError(diagnostics);
  return model;
}

export function convertedModel(name: string, content: string) {
  return modelOf(toText(instanceIn(name, content)));
}
