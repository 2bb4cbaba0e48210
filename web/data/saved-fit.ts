/** A fit's JSON starts with its version, whether the app or the command wrote it. */
export async function isSavedFit(file: Blob): Promise<boolean> {
  // A file that cannot be opened gets its message from the reader.
  const start = await file
    .slice(0, 100)
    .text()
    .catch(() => "");
  return /^\s*\{\s*"formatVersion"\s*:/.test(start);
}
