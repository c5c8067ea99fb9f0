import type { Host } from "../solve/target.js";
import { fail } from "../syntax/diagnostic.js";

export const platformHost: Host = {
  async loadBackEnd(name) {
    if (name !== "highs" && name !== "jslp") {
      const message = `the solver ${name} is a program, which a browser cannot run`;
      fail("missing-solver", message, undefined, "use highs or jslp");
    }
    return (await import("../embedded/embedded.js")).loadEmbedded(name);
  },
};
