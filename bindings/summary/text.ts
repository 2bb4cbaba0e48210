/** Characters that move a terminal's cursor, change its state or reorder its text. */
const CONTROL = /[\p{Cc}\p{Bidi_Control}\p{Zl}\p{Zp}]/gu;

/** Spells out control characters, with escapes that are also valid inside a JSON string. */
export function printable(text: string): string {
  const hex = (character: string) => character.charCodeAt(0).toString(16).padStart(4, "0");
  return text.replace(CONTROL, (character) => `\\u${hex(character)}`);
}

const DOUBLE_WIDTH = /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Hangul}\p{EPres}]/gu;

function displayWidth(text: string): number {
  return [...text.replace(/\p{Mn}/gu, "").replace(DOUBLE_WIDTH, "  ")].length;
}

/** Lays rows out in columns: the first aligned left, the others right. */
export function alignColumns(rows: string[][]): string[] {
  const cells = rows.map((row) => row.map(printable));
  const widths: number[] = [];
  for (const row of cells) {
    row.forEach((cell, column) => {
      widths[column] = Math.max(widths[column] ?? 0, displayWidth(cell));
    });
  }
  const pad = (cell: string, column: number) => {
    const gap = " ".repeat((widths[column] ?? 0) - displayWidth(cell));
    return column === 0 ? cell + gap : gap + cell;
  };
  return cells.map((row) => row.map(pad).join("  ").trimEnd());
}
