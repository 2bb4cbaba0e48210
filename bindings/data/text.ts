/** Drops the spaces and invisible characters around a cell, and gives accents one spelling. */
export function tidy(text: string): string {
  const trimmed = text.trim();
  if (!/[^ -~]/.test(trimmed)) return trimmed;
  return trimmed
    .replaceAll("\0", "")
    .replace(/[\u200b\u200e\u200f\u2060\ufeff]/g, "")
    .replace(/\r\n?/g, "\n")
    .trim()
    .normalize();
}

/** A cell or a name as a message shows it. */
export function quote(text: string): string {
  return `"${text.length > 60 ? `${text.slice(0, 57)}...` : text}"`;
}

export function quoteSome(texts: readonly string[], most = 5): string {
  const shown = texts.slice(0, most).map(quote).join(", ");
  return texts.length > most ? `${shown} and ${texts.length - most} more` : shown;
}

export function countOf(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}
