import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import ts from "typescript-eslint";
import { noImportCircle } from "./scripts/no-import-circle.js";

// What each folder of src/ may import besides itself and text/. `auth:types` allows types only.
const MAY_IMPORT = {
  text: [],
  files: ["node"],
  memory: [],
  users: ["node", "files"],
  auth: ["xstate"],
  pam: ["node", "auth:types", "files"],
  polkit: ["node", "auth:types", "dbus-next", "dbus-next/lib/dbus-buffer.js", "zod/mini"],
  schemas: ["zod/mini"],
  ipc: ["node", "auth:types", "files", "schemas", "users", "zod/mini"],
  directory: ["node", "auth:types", "polkit", "users", "zod/mini"],
  status: ["auth:types", "ipc", "polkit", "zod/mini"],
  log: ["node", "auth:types"],
  language: ["node", "auth:types", "files"],
  config: ["node", "files", "log", "zod/mini", "smol-toml"],
  requester: ["node", "auth:types", "files", "language"],
  apps: ["node", "auth:types", "files", "language", "requester"],
  appearance: ["node", "config", "files", "ipc", "zod/mini", "smol-toml"],
  explain: ["auth:types", "language"],
  sandbox: ["node", "files", "pam"],
  bundled: ["node", "auth:types", "files"],
  preview: ["auth:types"],
  client: ["node", "ipc", "language", "schemas", "zod/mini"],
  setup: [
    ...["node", "appearance", "bundled", "client", "config", "files", "ipc", "memory", "pam", "polkit"],
    ...["requester", "sandbox", "users", "zod/mini"],
  ],
};

function importDirections([folder, allowed]) {
  const sources = ["text", ...allowed].map((name) => {
    if (name === "node") return "node:";
    if (name === "auth:types") return "\\.\\./auth/";
    return name in MAY_IMPORT ? `\\.\\./${name}/` : `${name}$`;
  });
  const message = `src/${folder} may import only ${["text", ...allowed].join(", ")}: see docs/architecture.md.`;
  const patterns = [
    { regex: `^(?!\\./|${sources.join("|")})`, message },
    { regex: "^\\.\\./auth/", allowTypeImports: true, message },
  ];
  return {
    files: [`src/${folder}/**`],
    rules: { "@typescript-eslint/no-restricted-imports": ["error", { patterns }] },
  };
}

const NODE_GLOBALS = "Buffer URL console performance process setImmediate setTimeout clearTimeout".split(" ");

export default defineConfig(
  { ignores: ["dist", "out", ".cache", "quickshell"] },
  js.configs.recommended,
  { languageOptions: { globals: Object.fromEntries(NODE_GLOBALS.map((name) => [name, "readonly"])) } },
  {
    files: ["src/**/*.ts"],
    extends: [ts.configs.strictTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    plugins: { local: { rules: { "no-import-circle": noImportCircle } } },
    rules: {
      "local/no-import-circle": "error",
      "@typescript-eslint/no-confusing-void-expression": "off",
      "@typescript-eslint/no-meaningless-void-operator": "off",
      "@typescript-eslint/restrict-template-expressions": ["error", { allowNumber: true }],
    },
  },
  Object.entries(MAY_IMPORT).map(importDirections),
);
