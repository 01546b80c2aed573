/** Chosen by measurement: see docs/performance.md. The build puts them in the command's first lines. */
export const NODE_FLAGS = [
  "--no-opt",
  "--no-sparkplug",
  "--max-semi-space-size=1",
  "--single-threaded",
  "--v8-pool-size=1",
  "--expose-gc",
  "--compact-on-every-full-gc",
];
