import { certify } from "../../src/certify/certify.js";
import { premisesOf } from "../../src/certify/premises.js";
import { nodeHost } from "../../src/node/host.js";
import { solveModel } from "../../src/solve/solve.js";
import { Statement } from "../../src/verify/statement.js";
import { verifyText } from "../../src/verify/verify.js";
import { modelOf } from "../support/model.js";

const GAP = 1e-6;

export const exactModel = (text: string, options = {}) =>
  modelOf(text, { ...options, exact: true });

export const verdictOn = (model, certificate: string) => verifyText(model, [certificate], GAP);

export const premisesFor = (model) => [...premisesOf(new Statement(model), model.margin)];

/** As `solve --certificate` does it. */
export async function certified(model, options = {}) {
  let certificate = "";
  const host = { ...nodeHost, writeCertificate: (text: string) => void (certificate += text) };
  const answer = await solveModel(model, { threads: 1, timeLimit: 60, ...options }, host);
  return { answer, certificate };
}

/** With no point from the ordinary search, so that nothing of that bears on the answer. */
export async function certifiedAlone(model, seconds = 60) {
  let certificate = "";
  const control = {
    deadline: performance.now() + 1000 * seconds,
    gap: GAP,
    tolerance: GAP,
    threads: 1,
  };
  const write = (text: string) => void (certificate += text);
  const answer = await certify(model, new Statement(model), {}, control, write);
  return { answer, certificate };
}
