import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import ts from "typescript-eslint";

// What each folder of src/ may import besides itself and text/. `auth:types` allows types only.
const MAY_IMPORT = {
  text: [],
  auth: ["xstate"],
  system: ["node", "auth:types", "zod/mini", "smol-toml"],
  pam: ["node", "auth:types", "system"],
  polkit: ["node", "auth:types", "system", "dbus-next", "dbus-next/lib/dbus-buffer.js", "zod/mini"],
  ipc: ["node", "auth:types", "system", "zod/mini"],
  preview: ["auth:types"],
  client: ["node", "ipc", "system"],
  setup: ["node", "ipc", "pam", "polkit", "system", "zod/mini"],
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
    rules: {
      "@typescript-eslint/no-confusing-void-expression": "off",
      "@typescript-eslint/no-meaningless-void-operator": "off",
      "@typescript-eslint/restrict-template-expressions": ["error", { allowNumber: true }],
    },
  },
  Object.entries(MAY_IMPORT).map(importDirections),
);
