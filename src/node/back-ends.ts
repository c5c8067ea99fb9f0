import { loadEmbedded } from "../embedded/embedded.js";
import type { BackEnd } from "../milp/back-end.js";
import type { BackEndName } from "../milp/options.js";
import { loadCbc } from "./back-ends/cbc.js";
import { loadGlpk } from "./back-ends/glpk.js";

/** Starts an embedded solver, or checks that an installed one is there. Nothing needs closing. */
export async function loadBackEnd(name: BackEndName): Promise<BackEnd> {
  switch (name) {
    case "highs":
    case "jslp":
      return loadEmbedded(name);
    case "cbc":
      return loadCbc();
    case "glpk":
      return loadGlpk();
  }
}
