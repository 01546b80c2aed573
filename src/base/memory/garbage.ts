const QUIET_MS = 3000;
/**
 * One garbage collection is not enough. V8 shrinks its young generation only when a collection finds that little was
 * allocated since the previous one. The third collection frees another megabyte, and a fourth frees nothing.
 */
const COLLECTIONS = 3;

/**
 * V8 never collects garbage in an idle process, which can then keep up to 10 MB of it. Call the returned function
 * after each piece of work. The garbage is collected once the process has been idle for a while.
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
