/** Words of R and of Stata, and the names that the scripts use for their own ends. */
const RESERVED =
  /^(if|else|repeat|while|function|for|in|next|break|TRUE|FALSE|NULL|Inf|NaN|NA|NA_\w+|T|F|byte|double|float|int|long|str\d+|strL|using|with|data|times|pairs|v\d+)$/;

/** Stata allows 32 letters. This leaves room for a number that tells two names apart. */
const LONGEST = 26;

/** Gives each column a name that is legal, and means nothing else, in both languages. */
export class Names {
  readonly #byColumn = new Map<string, string>();
  readonly #taken = new Set<string>();

  /** Columns whose names are legal already get first choice. */
  constructor(columns: string[]) {
    const isLegal = (name: string) => /^[a-z]\w*$/i.test(name);
    for (const name of [...columns.filter(isLegal), ...columns]) this.of(name);
  }

  of(column: string): string {
    if (!this.#byColumn.has(column)) this.#byColumn.set(column, this.fresh(column));
    return this.#byColumn.get(column) as string;
  }

  fresh(hint: string): string {
    const letters = hint
      .normalize("NFKD")
      .replace(/\p{M}/gu, "")
      .replace(/\W+/g, "_")
      .replace(/^_+/, "");
    const stem = (/^[a-z]/i.test(letters) ? letters : `x${letters}`)
      .slice(0, LONGEST)
      .replace(/_+$/, "");
    let name = stem;
    for (let k = 2; this.#taken.has(name) || RESERVED.test(name); k++) name = `${stem}_${k}`;
    this.#taken.add(name);
    return name;
  }
}
