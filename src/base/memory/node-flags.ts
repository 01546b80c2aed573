/** Chosen by measurement: see docs/performance.md. The build puts them in the command's first lines. */
export const NODE_FLAGS = [
  "--no-opt",
  "--no-sparkplug",
  "--max-semi-space-size=1",
  "--single-threaded",
  "--v8-pool-size=1",
  "--no-flush-bytecode",
  "--expose-gc",
  "--compact-on-every-full-gc",
];

/** glibc's own first value. Left unset, it grows with each large block that is freed, and the heap then keeps those. */
export const MALLOC_SETTING = "MALLOC_MMAP_THRESHOLD_=131072";
