const FIRST_SLOTS = 1 << 10;
/** At this size a full table is emptied and does not grow: a larger one would not stay in cache. */
const MOST_SLOTS = 1 << 18;

/** The scores of points by their keys, with linear probing. A slot is a key, a value and a violation. */
export class ScoreTable {
  slots = new Float64Array(3 * FIRST_SLOTS);
  private count = 0;

  /** Where the key's slot begins, or the empty one that it would take. */
  find(key: number): number {
    const { slots } = this;
    let at = 3 * ((key >>> 0) & (slots.length / 3 - 1));
    while (slots[at] !== key && slots[at] !== 0) at = at + 3 < slots.length ? at + 3 : 0;
    return at;
  }

  /** Returns the value that the key had, or else this one. */
  put(key: number, value: number, violation: number): number {
    if (6 * this.count >= this.slots.length) this.grow();
    const at = this.find(key);
    const known = this.slots[at] === 0 ? value : this.slots[at + 1];
    this.count += Number(this.slots[at] === 0);
    this.slots[at] = key;
    this.slots[at + 1] = value;
    this.slots[at + 2] = violation;
    return known;
  }

  private grow(): void {
    const old = this.slots;
    this.count = 0;
    if (old.length >= 3 * MOST_SLOTS) return void old.fill(0);
    this.slots = new Float64Array(4 * old.length);
    for (let at = 0; at < old.length; at += 3) if (old[at] !== 0) this.put(old[at], old[at + 1], old[at + 2]);
  }
}
