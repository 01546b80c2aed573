const QUIET_MS = 5000;

/**
 * V8 lets a quiet process keep up to 10 MB of garbage for good. Call the returned function after each piece
 * of work, and the garbage is collected once no more has come for a while.
 */
export function garbageCollector(isBusy: () => boolean): () => void {
  let timer: NodeJS.Timeout | undefined;
  function collect(): void {
    if (!isBusy()) void globalThis.gc?.({ type: "major", execution: "async" });
  }
  return () => {
    clearTimeout(timer);
    timer = setTimeout(collect, QUIET_MS).unref();
  };
}
