const ABSENT = -1;

/** Variables by falling activity. */
export class ActivityHeap {
  private readonly activities: Float64Array;
  private readonly heap: Int32Array;
  private readonly places: Int32Array;
  size = 0;

  constructor(variableCount: number) {
    this.activities = new Float64Array(variableCount);
    this.heap = new Int32Array(variableCount);
    this.places = new Int32Array(variableCount).fill(ABSENT);
  }

  get top(): number {
    return this.heap[0];
  }

  insert(variable: number): void {
    if (this.places[variable] === ABSENT) this.siftUp(variable, this.size++);
  }

  increase(variable: number, amount: number): void {
    this.activities[variable] += amount;
    if (this.places[variable] !== ABSENT) this.siftUp(variable, this.places[variable]);
  }

  rescale(factor: number): void {
    for (let variable = 0; variable < this.places.length; variable++)
      this.activities[variable] *= factor;
  }

  removeTop(): void {
    const { heap, places, activities } = this;
    places[heap[0]] = ABSENT;
    const size = --this.size;
    if (size === 0) return;
    const variable = heap[size];
    let place = 0;
    for (let child = 1; child < size; child = 2 * place + 1) {
      if (child + 1 < size && activities[heap[child + 1]] > activities[heap[child]]) child++;
      if (activities[heap[child]] <= activities[variable]) break;
      heap[place] = heap[child];
      places[heap[place]] = place;
      place = child;
    }
    heap[place] = variable;
    places[variable] = place;
  }

  private siftUp(variable: number, place: number): void {
    const { heap, places, activities } = this;
    while (place > 0) {
      const parent = (place - 1) >> 1;
      if (activities[heap[parent]] >= activities[variable]) break;
      heap[place] = heap[parent];
      places[heap[place]] = place;
      place = parent;
    }
    heap[place] = variable;
    places[variable] = place;
  }
}
