const mixed = (word: number, factor: number): number => Math.imul(word ^ (word >>> 15), factor);

/** The key of a row, a word at a time. */
export function keyOfWords(words: Int32Array): number {
  let [low, high] = [0, 0];
  for (const [place, word] of words.entries()) {
    const once = mixed(mixed((word + Math.imul(place, 0x61c88647)) | 0, 0x2c1b3c6d), 0x297a2d39);
    low = (low + (once ^ (once >>> 16))) >>> 0;
    high = (high + mixed(once, 0x7feb352d)) >>> 0;
  }
  return (high >>> 12) * 2 ** 32 + low + 1;
}
