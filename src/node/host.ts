import type { Host } from "../solve/target.js";

export const nodeHost: Host = {
  loadBackEnd: async (name) => (await import("./back-ends.js")).loadBackEnd(name),
};
