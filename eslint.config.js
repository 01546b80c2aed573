import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import ts from "typescript-eslint";
import { noImportCircle } from "./scripts/no-import-circle.js";

// Each layer of src/ may import only the layers after it: see docs/architecture.md.
const LAYERS = ["commands", "desktop", "describe", "trusted", "base"];

const backwards = (layer) =>
  LAYERS.slice(0, LAYERS.indexOf(layer)).map((earlier) => ({
    regex: `^(\\.\\./)+${earlier}/`,
    message: `src/${layer} may not import src/${earlier}.`,
  }));
const BUS_LIBRARY = { regex: "^dbus-next", message: "dbus-next stays in src/trusted/polkit." };
const AUTH_VALUES = {
  regex: "/auth/(?!frontend\\.ts$)",
  allowTypeImports: true,
  message:
    "Only agent.ts and preview-agent.ts may make a queue. Other code imports the types of src/trusted/auth.",
};
const AUTH_IO = {
  regex: "^(?!\\./|xstate$|\\.\\./lines\\.ts$|\\.\\./\\.\\./base/(text|time)/)",
  message: "src/trusted/auth imports no I/O.",
};
// What the other layers may run of src/trusted. None of it can start PAM, answer a prompt or reply to polkitd.
const TRUSTED_EXPORTS = [
  "agent",
  "lines",
  "ipc/(cancel|clients|listen|outgoing|paths|protocol)",
  "pam/(account|forecast|fprintd|helper-paths|modules|stack|tally|traits|walk)",
  "polkit/(authority|bus)",
];
const trustedInside = (...more) => ({
  regex: `/trusted/(?!(${[...TRUSTED_EXPORTS, ...more].join("|")})\\.ts$)`,
  allowTypeImports: true,
  message: "That file is inside the trusted path. Only its types may be imported: see docs/architecture.md.",
});
const SCRIPTED_PAM = {
  regex: "/preview/",
  allowTypeImports: true,
  message: "Only the preview command may load its scripted PAM.",
};
const SUMMARY_IO = {
  regex: "/requester/|^node:(?!path$)",
  message: "src/describe/summary does no I/O. src/describe/requester gathers the facts and imports it.",
};

const restrict = (files, ...patterns) => ({
  files: [files],
  rules: { "@typescript-eslint/no-restricted-imports": ["error", { patterns }] },
});

const outsideTrusted = (layer) => [...backwards(layer), BUS_LIBRARY, trustedInside(), SCRIPTED_PAM];

const IMPORT_DIRECTIONS = [
  ...["commands", "desktop", "describe", "base"].map((layer) =>
    restrict(`src/${layer}/**`, ...outsideTrusted(layer)),
  ),
  restrict("src/commands/cli/preview.ts", BUS_LIBRARY, trustedInside("preview-agent")),
  restrict("src/describe/summary/**", ...outsideTrusted("describe"), SUMMARY_IO),
  restrict("src/trusted/**", ...backwards("trusted"), BUS_LIBRARY, AUTH_VALUES),
  restrict("src/trusted/polkit/**", ...backwards("trusted"), AUTH_VALUES),
  restrict("src/trusted/auth/**", AUTH_IO),
  restrict("src/trusted/{agent,preview-agent}.ts", ...backwards("trusted"), BUS_LIBRARY),
];

const NODE_GLOBALS =
  "Buffer URL console performance process setImmediate setTimeout clearTimeout setInterval clearInterval".split(
    " ",
  );

export default defineConfig(
  { ignores: ["dist", "out", ".cache", "quickshell/**/*.js", "quickshell/**/*.mjs"] },
  js.configs.recommended,
  { languageOptions: { globals: Object.fromEntries(NODE_GLOBALS.map((name) => [name, "readonly"])) } },
  {
    files: ["src/**/*.ts", "quickshell/**/*.ts"],
    extends: [ts.configs.strictTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    plugins: { local: { rules: { "no-import-circle": noImportCircle } } },
    rules: {
      "local/no-import-circle": "error",
      // Prettier breaks no string.
      "max-len": ["error", 140],
      "@typescript-eslint/no-confusing-void-expression": "off",
      "@typescript-eslint/no-meaningless-void-operator": "off",
      "@typescript-eslint/restrict-template-expressions": ["error", { allowNumber: true }],
    },
  },
  IMPORT_DIRECTIONS,
  {
    files: ["tests/**"],
    rules: {
      "no-restricted-syntax": [
        "error",
        {
          selector:
            "ExpressionStatement > CallExpression:matches([callee.name=/^(holds|forAnyScript)$/], [callee.object.name='fc'])",
          message: "fast-check runs a property asynchronously, so a test that does not await it can't fail.",
        },
      ],
    },
  },
);
