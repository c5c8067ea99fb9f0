import type { BackEnd } from "../milp/back-end.js";
import type { BackEndName } from "../milp/options.js";
import { loadCbc } from "./back-ends/cbc.js";
import { loadEmbedded } from "./back-ends/embedded.js";
import { loadGlpk } from "./back-ends/glpk.js";

/** Starts an embedded solver, or checks that an installed one is there. Nothing needs closing. */
export async function loadBackEnd(name: BackEndName): Promise<BackEnd> {
  switch (name) {
    case "highs":
      return loadEmbedded("HiGHS", "highs.worker.js");
    case "jslp": {
      const [jslp, confirmedBy] = await Promise.all([
        loadEmbedded("javascript-lp-solver", "jslp.worker.js"),
        loadBackEnd("highs"),
      ]);
      return { ...jslp, confirmedBy };
    }
    case "cbc":
      return loadCbc();
    case "glpk":
      return loadGlpk();
  }
}
