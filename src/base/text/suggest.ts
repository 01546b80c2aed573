/** The Levenshtein distance, computed one row of its table at a time. */
function editDistance(a: string, b: string): number {
  let row = Array.from({ length: b.length + 1 }, (_, index) => index);
  for (let i = 0; i < a.length; i++) {
    const next = [i + 1];
    for (let j = 0; j < b.length; j++) {
      const replace = (row[j] ?? 0) + (a[i] === b[j] ? 0 : 1);
      next.push(Math.min(replace, (row[j + 1] ?? 0) + 1, (next[j] ?? 0) + 1));
    }
    row = next;
  }
  return row[b.length] ?? 0;
}

/** Returns ` Did you mean "x"?` if a known word is close to the given one, and otherwise an empty string. */
export function didYouMean(word: string, known: readonly string[]): string {
  const typed = word.toLowerCase();
  const [best] = known
    .map((candidate) => ({
      candidate,
      distance: typed.length > 2 && candidate.includes(typed) ? 1 : editDistance(typed, candidate),
    }))
    .filter(({ candidate, distance }) => distance <= Math.max(2, candidate.length / 3))
    .sort((a, b) => a.distance - b.distance);
  return best ? ` Did you mean "${best.candidate}"?` : "";
}
