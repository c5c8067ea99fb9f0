import { Doubles, doubles, Integers, integers, withRoom } from "../../../lp/sparse/assembly/arrays";

/** Items that are sorted by rising key, and then by number. */
export class Ranking {
  items: Integers = integers(16);
  count: i32 = 0;
  private keys: Doubles = doubles(16);

  add(item: i32, key: f64): void {
    this.items = withRoom(this.items, this.count + 1);
    this.keys = withRoom(this.keys, this.count + 1);
    this.items[this.count] = item;
    this.keys[this.count++] = key;
  }

  /** Shell's method, which needs no memory and is quick on a list that is nearly in order. */
  sort(): void {
    const items = this.items;
    const keys = this.keys;
    let gap = 1;
    while (3 * gap < this.count) gap = 3 * gap + 1;
    for (; gap > 0; gap /= 3) {
      for (let k = gap; k < this.count; k++) {
        const item = items[k];
        const key = keys[k];
        let at = k;
        for (; at >= gap; at -= gap) {
          const before = keys[at - gap];
          if (before < key || (before === key && items[at - gap] <= item)) break;
          items[at] = items[at - gap];
          keys[at] = before;
        }
        items[at] = item;
        keys[at] = key;
      }
    }
  }
}
