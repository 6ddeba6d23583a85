/** New values for some of a point's variables. */
export class Change {
  length = 0;
  readonly variables: number[] = [];
  readonly values: number[] = [];
  /** What they were before, once it has been applied. */
  readonly olds: number[] = [];
  /** The kind of move that made it, and the most that it may lose and still be taken. */
  kind = 0;
  allowance = 0;
  /** What it was found to lose, and how much of that is the objective's own and no penalty. */
  loss = 0;
  rise = 0;
  /** Of a turn: the two links that it makes, and the two that it breaks. */
  readonly links = [0, 0, 0, 0];

  /** Changes the point, and notes that. */
  set(point: Float64Array, variable: number, value: number): void {
    this.variables[this.length] = variable;
    this.olds[this.length] = point[variable];
    this.values[this.length++] = value;
    point[variable] = value;
  }

  has(variable: number): boolean {
    for (let entry = 0; entry < this.length; entry++) if (this.variables[entry] === variable) return true;
    return false;
  }

  /** Puts back what its entries from `first` on have changed, and keeps them. */
  undo(point: Float64Array, first = 0): void {
    for (let entry = this.length - 1; entry >= first; entry--)
      point[this.variables[entry]] = this.olds[entry];
  }

  /** Puts them back, and forgets them. */
  cut(point: Float64Array, first = 0): void {
    this.undo(point, first);
    this.length = first;
  }

  redo(point: Float64Array): void {
    for (let entry = 0; entry < this.length; entry++) point[this.variables[entry]] = this.values[entry];
  }

  /** Makes it again if the point still has the values that it was made from, and says whether it has. */
  redoIfFitting(point: Float64Array): boolean {
    const { variables, values, olds } = this;
    for (let entry = 0; entry < this.length; entry++) {
      if (point[variables[entry]] !== olds[entry]) {
        while (entry-- > 0) point[variables[entry]] = olds[entry];
        return false;
      }
      point[variables[entry]] = values[entry];
    }
    return true;
  }
}
