import type { Host } from "../solve/target.js";
import { nodeWorkers } from "./threads.js";

export const nodeHost: Host = {
  loadBackEnd: async (name) => (await import("./back-ends.js")).loadBackEnd(name),
  workers: nodeWorkers,
};

export { nodeHost as platformHost };
