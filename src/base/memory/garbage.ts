const QUIET_MS = 3000;

/**
 * V8 never collects garbage in an idle process, which can then keep up to 10 MB of it. Call the returned function
 * after each piece of work. The garbage is collected once the process has been idle for a while.
 */
export function garbageCollector(isBusy: () => boolean): () => void {
  let timer: NodeJS.Timeout | undefined;
  return () => {
    clearTimeout(timer);
    timer = setTimeout(() => {
      // After a regular collection V8 keeps the freed pages for itself. Only this flavor returns them to the system.
      if (!isBusy()) globalThis.gc?.({ type: "major", execution: "sync", flavor: "last-resort" });
    }, QUIET_MS).unref();
  };
}
