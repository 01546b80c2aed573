/** These flags keep the agent's memory small: see docs/performance.md. The build puts them into the command's launcher. */
export const NODE_FLAGS = [
  "--no-opt",
  "--no-maglev",
  "--no-sparkplug",
  "--max-semi-space-size=1",
  "--single-threaded",
  "--v8-pool-size=1",
  "--no-flush-bytecode",
  "--optimize-for-size",
  "--no-memory-reducer",
  "--expose-gc",
  "--compact-on-every-full-gc",
];

/**
 * Fixes glibc's threshold for mmap at its initial value. Otherwise glibc raises the threshold whenever a large block
 * is freed, and later blocks of that size stay in the heap and are not returned to the system.
 */
export const MALLOC_SETTING = "MALLOC_MMAP_THRESHOLD_=131072";
