import js from "@eslint/js";
import tseslint from "typescript-eslint";

/** What each folder of src/ may import. Imports run one way, and all may use `numerics`. */
const layers = {
  numerics: [],
  syntax: [],
  lp: [],
  convex: ["lp"],
  model: ["syntax", "convex"],
  data: ["syntax", "model"],
  formats: ["syntax", "model"],
  dnf: ["syntax", "convex", "model", "lp"],
  presolve: ["syntax", "convex", "model", "lp", "dnf"],
  native: ["syntax", "convex", "model", "lp", "dnf", "presolve"],
  milp: ["syntax", "convex", "model", "lp", "dnf", "native"],
  verify: ["syntax", "model"],
  certify: ["syntax", "model", "lp", "dnf", "native", "verify"],
  solve: [
    "syntax",
    "convex",
    "model",
    "data",
    "lp",
    "dnf",
    "presolve",
    "native",
    "milp",
    "verify",
    "certify",
  ],
};
const outerFolders = [
  "node",
  "browser",
  "load",
  "embedded",
  "playground",
  "api",
  "editor",
  "campaign",
  "report",
  "results",
  "plot",
  "generate",
  "quasidiff",
  "cli",
];

const oneWayImports = Object.entries(layers).map(([folder, allowed]) => {
  const forbidden = [...Object.keys(layers), ...outerFolders].filter(
    (other) => other !== folder && other !== "numerics" && !allowed.includes(other),
  );
  const patterns = [
    { regex: `^(\\.\\./)+(${forbidden.join("|")})/`, message: "See docs/architecture.md." },
    { regex: "^node:", message: "The road from text to result must also run in a browser." },
  ];
  return {
    files: [`src/${folder}/**`],
    rules: { "no-restricted-imports": ["error", { patterns }] },
  };
});

/** The checker sees the ground model and fractions, and nothing that a solver uses. */
const checkerStandsAlone = {
  files: ["src/verify/**"],
  rules: {
    "no-restricted-imports": [
      "error",
      {
        patterns: [
          {
            regex: String.raw`^(?!\./[\w-]+\.js$|\.\./(model/(model|affine|fraction)|syntax/diagnostic)\.js$)`,
            message: "See docs/certificates.md.",
          },
        ],
      },
    ],
    "no-restricted-syntax": ["error", "ImportExpression"],
  },
};

export default tseslint.config(
  { ignores: ["**/dist", "**/node_modules", "**/*.generated.ts", "results"] },
  js.configs.recommended,
  tseslint.configs.recommended,
  {
    languageOptions: { globals: { process: "readonly", console: "readonly", URL: "readonly" } },
    rules: { eqeqeq: "error" },
  },
  {
    files: ["src/**/*.{ts,tsx}", "scripts/**/*.ts", "bench/**/*.ts"],
    rules: {
      "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }],
    },
  },
  oneWayImports,
  checkerStandsAlone,
);
