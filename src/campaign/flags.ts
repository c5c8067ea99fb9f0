/** Each value that a flag has in a list of words, whether as `--flag value` or `--flag=value`. */
export function flagValues(words: readonly string[], flag: string): string[] {
  return words.flatMap((word, index) => {
    if (word === flag) return words.slice(index + 1, index + 2);
    return word.startsWith(`${flag}=`) ? [word.slice(flag.length + 1)] : [];
  });
}

/** As on a command line, the last value counts. */
export function numericFlag(words: readonly string[], flag: string): number | undefined {
  const value = Number(flagValues(words, flag).at(-1));
  return value > 0 ? value : undefined;
}
