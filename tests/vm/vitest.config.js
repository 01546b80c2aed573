import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["tests/vm/*.test.js"],
    globalSetup: "tests/vm/disk.js",
    env: { DESKTOP_SLOWNESS: "6" },
    reporters: "verbose",
    testTimeout: 900_000,
    hookTimeout: 1_800_000,
  },
});
