const QUIET_MS = 3000;
/**
 * V8 gives back half of the young generation only when a collection finds that little was allocated since the last.
 * The third gives back another megabyte, and a fourth nothing.
 */
const COLLECTIONS = 3;

/**
 * V8 lets a quiet process keep up to 10 MB of garbage for good. Call the returned function after each piece
 * of work, and the garbage is collected once no more has come for a while.
 */
export function garbageCollector(isBusy: () => boolean): () => void {
  let timer: NodeJS.Timeout | undefined;
  function collectLater(times: number): void {
    clearTimeout(timer);
    timer = setTimeout(() => {
      if (isBusy()) return;
      void globalThis.gc?.({ type: "major", execution: "async" });
      if (times > 1) collectLater(times - 1);
    }, QUIET_MS).unref();
  }
  return () => collectLater(COLLECTIONS);
}
