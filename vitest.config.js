import { defineConfig } from "vitest/config";

const inDesktop = (name, include, groupOrder) => ({
  test: {
    name,
    include: [include],
    globalSetup: "tests/desktop/stage.js",
    testTimeout: 120_000,
    hookTimeout: 900_000,
    sequence: { groupOrder },
    // These tests mostly wait, for a typist or a timeout, so two cores can serve more than two desktops.
    maxWorkers: 3,
  },
});

export default defineConfig({
  test: {
    maxWorkers: 2,
    projects: [
      {
        test: {
          name: "unit",
          include: ["tests/unit/**/*.test.js"],
          setupFiles: ["tests/unit/fake-clock.js"],
          testTimeout: 180_000,
          sequence: { groupOrder: 0 },
        },
      },
      inDesktop("e2e", "tests/e2e/**/*.test.js", 1),
      // The slower end-to-end tests, which would take `npm test` over a quarter of an hour.
      inDesktop("extended", "tests/extended/**/*.test.js", 2),
      // These two need a full clone and the package registries, so `npm test` leaves them out.
      inDesktop("shipping", "tests/shipping/*.test.js", 3),
      inDesktop("release", "tests/shipping/slow/*.test.js", 4),
    ],
  },
});
