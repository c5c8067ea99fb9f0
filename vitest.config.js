import { defineConfig } from "vitest/config";

const timeouts = { testTimeout: 120_000, hookTimeout: 120_000 };

export default defineConfig({
  test: {
    projects: [
      {
        test: {
          name: "main",
          include: ["test/**/*.test.ts"],
          exclude: ["test/package"],
          ...timeouts,
        },
      },
      // Apart from the rest, since it installs the package and so needs the npm registry.
      { test: { name: "package", include: ["test/package/*.test.ts"], ...timeouts } },
    ],
  },
});
