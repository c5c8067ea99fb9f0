import { fitQuasidifferential, type Quasidifferential } from "../quasidiff/fit.js";
import { QUASIDIFF_RULES, type QuasidiffOptions } from "../quasidiff/options.js";
import {
  checkedSamples,
  estimateSamples,
  isVector,
  type SampledFunction,
  type Samples,
} from "../quasidiff/samples.js";
import { NUMBER_RULES, type Rules } from "../solve/option-rules.js";
import { checkArgument, checkOptions, OBJECT, reportingFaults } from "./arguments.js";

const FUNCTION_RULES: Rules<SampledFunction> = {
  f: { expected: "a function", accepts: (value) => typeof value === "function" },
  at: { expected: "a list of finite numbers", accepts: isVector },
  directions: { expected: "a list of vectors", accepts: Array.isArray },
  step: NUMBER_RULES.positiveNumber,
};

/** Gives what `qlac quasidiff --json` prints, from derivatives or from the function itself. */
export function quasidiff(
  input: Samples | SampledFunction,
  options: QuasidiffOptions,
): Promise<Quasidifferential> {
  return reportingFaults(async () => {
    checkArgument("the samples", input, OBJECT);
    checkOptions(options, QUASIDIFF_RULES);
    checkArgument("vertices", options.vertices, QUASIDIFF_RULES.vertices);
    if (!("f" in input)) return fitQuasidifferential(checkedSamples(input), options);
    checkOptions(input, FUNCTION_RULES);
    for (const name of ["f", "at"] as const) checkArgument(name, input[name], FUNCTION_RULES[name]);
    return fitQuasidifferential(estimateSamples(input), options);
  });
}
