/** A list of numbers in a typed array, which doubles as it fills. */
export class GrowingArray<T extends Float64Array | Int32Array> {
  data: T;
  length = 0;

  constructor(private readonly type: new (length: number) => T) {
    this.data = new type(256);
  }

  push(value: number): void {
    if (this.length === this.data.length) this.resize(2 * this.length);
    this.data[this.length++] = value;
  }

  resize(size: number): void {
    const larger = new this.type(size);
    larger.set(this.view());
    this.data = larger;
  }

  view(): T {
    return this.data.subarray(0, this.length) as T;
  }
}
