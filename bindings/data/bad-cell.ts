/** Stands for a cell that has no usable value, and becomes its column's fault. */
export class BadCell {
  readonly what: string;
  readonly remedy: string;

  constructor(what: string, remedy: string) {
    this.what = what;
    this.remedy = remedy;
  }
}
