import { beforeDeadline } from "../convex/deadline.js";
import type { Built } from "../model/build.js";
import { error } from "../syntax/diagnostic.js";

const OUT_OF_TIME = error("time-limit", "the time limit passed while the model was being loaded");

export const OUT_OF_TIME_CODE = OUT_OF_TIME.code;

/** The deadline is a value of `performance.now()`. */
export function builtBefore(deadline: number, build: () => Built): Built {
  return beforeDeadline(deadline, build) ?? { diagnostics: [OUT_OF_TIME] };
}
