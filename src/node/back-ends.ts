import { loadEmbedded } from "../embedded/embedded.js";
import type { BackEnd } from "../milp/back-end.js";
import { isAsl, type BackEndName } from "../milp/options.js";
import { loadAsl } from "./back-ends/asl.js";
import { loadCbc } from "./back-ends/cbc.js";
import { loadGlpk } from "./back-ends/glpk.js";
import { loadNativeHighs } from "./back-ends/highs-native.js";
import { loadScip } from "./back-ends/scip.js";

/** Starts an embedded solver, or checks that an installed one is there. Nothing needs closing. */
export async function loadBackEnd(name: BackEndName): Promise<BackEnd> {
  if (isAsl(name)) return loadAsl(name.slice("asl:".length));
  switch (name) {
    case "highs":
    case "jslp":
      return loadEmbedded(name);
    case "cbc":
      return loadCbc();
    case "glpk":
      return loadGlpk();
    case "scip":
      return loadScip();
    case "highs-native":
      return loadNativeHighs();
  }
}
