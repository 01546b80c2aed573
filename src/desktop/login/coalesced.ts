/**
 * Returns a function that runs the task. If the task is running already, it runs once more afterwards, so a burst
 * of calls costs two runs.
 */
export function coalesced(task: () => Promise<void>, onError: (error: unknown) => void): () => void {
  let wanted = false;
  let running = false;
  async function drain(): Promise<void> {
    running = true;
    while (wanted) {
      wanted = false;
      await task().catch(onError);
    }
    running = false;
  }
  return () => {
    wanted = true;
    if (!running) void drain();
  };
}
