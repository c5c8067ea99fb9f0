// The public API. Whatever is exported here is promised for good.
export { check, type CheckOptions } from "./api/check.js";
export { QlacError } from "./api/error.js";
export { format } from "./api/format.js";
export { load } from "./api/load.js";
export type { LoadOptions, Model } from "./api/model.js";
export { quasidiff } from "./api/quasidiff.js";
export { resultFile } from "./api/result-file.js";
export { compare, compile, solve, type Compiled } from "./api/solve.js";
export { verify, type VerifyOptions } from "./api/verify.js";
export type { Quasidifferential } from "./quasidiff/fit.js";
export type { QuasidiffOptions } from "./quasidiff/options.js";
export type { SampledFunction, Samples } from "./quasidiff/samples.js";
export type {
  CompareOptions,
  CompileOptions,
  FoundPoint,
  SolveOptions,
  SolveProgress,
} from "./solve/options.js";
export type {
  Comparison,
  ConflictEntry,
  Plan,
  Price,
  Prices,
  ReportedDiagnostic as Diagnostic,
  Result,
  Solution,
  Stats,
  Status,
  Value,
  Values,
  Verdict,
  Violation,
} from "./solve/result.js";
export type { Verification } from "./verify/verify.js";
