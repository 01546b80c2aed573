/** Runs the task now, or once more after the run that is under way: a burst of signals costs two runs. */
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
