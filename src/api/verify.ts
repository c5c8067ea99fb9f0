import { asJson } from "../solve/answer.js";
import { NUMBER_RULES, type Rule } from "../solve/option-rules.js";
import { DEFAULT_TOLERANCE } from "../solve/options.js";
import { verifyText, type Verification } from "../verify/verify.js";
import { checkArgument, checkOptions, reportingFaults } from "./arguments.js";
import type { Model } from "./model.js";
import { loadedBy, loadedFrom, remoteModels } from "./loaded.js";

export interface VerifyOptions {
  /** How near the bound of an optimum must be, absolute or relative; by default 1e-6. */
  readonly gap?: number;
}

const CERTIFICATE: Rule = {
  expected: "its text, as in `result.certificate`",
  accepts: (value) => typeof value === "string",
};

/** Gives what `qlac verify --json` prints. Rejects with a `QlacError` if no certificate can cover the model. */
export function verify(
  model: Model,
  certificate: string,
  options: VerifyOptions = {},
): Promise<Verification> {
  return reportingFaults(async () => {
    checkArgument("the certificate", certificate, CERTIFICATE);
    checkOptions(options, { gap: NUMBER_RULES.fraction });
    const remote = remoteModels.get(model);
    if (remote) return remote.call<Verification>("verify", { ...options, certificate });
    const exact = loadedFrom(loadedBy(model), { exact: true });
    return asJson(await verifyText(exact.model, [certificate], options.gap ?? DEFAULT_TOLERANCE));
  });
}
