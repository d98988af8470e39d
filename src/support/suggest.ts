import { distance } from "fastest-levenshtein";

/** The candidate that `word` most likely misspells, if any is close. */
export function nearest(word: string, candidates: Iterable<string>): string | undefined {
  if (word.length > 100) return undefined;
  const wanted = word.toLowerCase();
  const letters = (text: string): string => [...text].sort().join("");
  let best: string | undefined;
  let bestScore = Math.max(2, Math.floor(wanted.length / 4)) + 1;
  for (const candidate of candidates) {
    const other = candidate.toLowerCase();
    const edits = distance(wanted, other);
    // Two swapped letters are one slip, though they are two edits.
    const score = edits === 2 && letters(wanted) === letters(other) ? 0.9 : edits;
    if (score < bestScore && score < wanted.length) [best, bestScore] = [candidate, score];
  }
  return best;
}

/** `` Did you mean `x`?`` with a leading space, or nothing. */
export function didYouMean(word: string, candidates: Iterable<string>, prefix = ""): string {
  const match = nearest(word, candidates);
  return match === undefined ? "" : ` Did you mean \`${prefix}${match}\`?`;
}
