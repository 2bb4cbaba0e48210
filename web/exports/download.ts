/** Saves a blob, or what a `data:` address holds. */
export function download(name: string, content: Blob | string): void {
  const href = typeof content === "string" ? content : URL.createObjectURL(content);
  Object.assign(document.createElement("a"), { href, download: name }).click();
  if (typeof content !== "string") setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

export const stemOf = (file: File) => file.name.replace(/\.\w+$/, "") || "data";
