/** The numbers in a key. A longer state is not remembered. */
export const KEY_LENGTH = 12;
// A slot is a key, a time and a generation.
const SLOT_LENGTH = KEY_LENGTH + 2;
const FIRST_SLOT_BITS = 9;
const MOST_SLOT_BITS = 18;

/** States that cannot be completed, each with the time from which that is so. Keys are exact. */
export class Failures {
  private slotBits = FIRST_SLOT_BITS;
  private slots = new Float64Array(SLOT_LENGTH << FIRST_SLOT_BITS);
  private additions = 0;
  private generation = 1;

  has(keys: Float64Array, start: number, time: number): boolean {
    const { slots } = this;
    const slot = slotOf(keys, start, this.slotBits);
    for (let k = 0; k < KEY_LENGTH; k++) if (slots[slot + k] !== keys[start + k]) return false;
    return time >= slots[slot + KEY_LENGTH] && slots[slot + KEY_LENGTH + 1] === this.generation;
  }

  /** Overwrites whatever shared the slot, so memory stays flat. A table that fills up starts afresh, larger. */
  add(keys: Float64Array, start: number, time: number): void {
    if (this.slotBits < MOST_SLOT_BITS && ++this.additions > 1 << this.slotBits) {
      this.slotBits += 3;
      this.slots = new Float64Array(SLOT_LENGTH << this.slotBits);
    }
    const { slots } = this;
    const slot = slotOf(keys, start, this.slotBits);
    for (let k = 0; k < KEY_LENGTH; k++) slots[slot + k] = keys[start + k];
    slots[slot + KEY_LENGTH] = time;
    slots[slot + KEY_LENGTH + 1] = this.generation;
  }

  clear(): void {
    this.generation++;
  }
}

function slotOf(keys: Float64Array, start: number, slotBits: number): number {
  let hash = (keys[start] / 2 ** 32) | 0;
  for (let k = 0; k < KEY_LENGTH; k++) {
    hash = Math.imul(hash ^ (hash >>> 15) ^ keys[start + k], 0x9e3779b1);
  }
  return SLOT_LENGTH * (hash >>> (32 - slotBits));
}
