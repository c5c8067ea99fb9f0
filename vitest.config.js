import { availableParallelism } from "node:os";
import { defineConfig } from "vitest/config";

const shared = {
  testTimeout: 120_000,
  hookTimeout: 120_000,
  setupFiles: ["test/support/setup.ts"],
};

export default defineConfig({
  test: {
    // By default one core is left free, which on two cores is half of them.
    maxWorkers: availableParallelism(),
    // Loading and warming the solver anew for each file would take longer than most files do.
    isolate: false,
    projects: [
      {
        test: {
          name: "main",
          include: ["test/**/*.test.ts"],
          exclude: ["test/package"],
          ...shared,
        },
      },
      // Apart from the rest, since it installs the package and so needs the npm registry.
      { test: { name: "package", include: ["test/package/*.test.ts"], ...shared } },
    ],
  },
});
