// Analyses, with their data, in the browser's own database. Nothing goes there unless the user asks.
import type { Analysis } from "../document/analysis.js";
import { readSaved, savedText } from "../document/saved.js";

const DATABASE = "ogive";
/** The files are apart, so that an edit does not write them again. */
const STORES = ["analyses", "files"];
const joinedKey = (id: IDBValidKey) => `${id} joined`;

const finished = <T>(request: IDBRequest<T>) =>
  new Promise<T>((resolve, reject) => {
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error);
  });

async function transact<T>(
  work: (analyses: IDBObjectStore, files: IDBObjectStore) => T | Promise<T>,
): Promise<T> {
  const opening = indexedDB.open(DATABASE);
  opening.onupgradeneeded = () => {
    for (const name of STORES) opening.result.createObjectStore(name);
  };
  const database = await finished(opening);
  try {
    const transaction = database.transaction(STORES, "readwrite");
    const committed = new Promise((resolve, reject) => {
      transaction.oncomplete = resolve;
      transaction.onabort = () => reject(transaction.error);
    });
    const [result] = await Promise.all([
      work(transaction.objectStore("analyses"), transaction.objectStore("files")),
      committed,
    ]);
    return result;
  } finally {
    database.close();
  }
}

export const store = (id: string, analysis: Analysis, isNewFile: boolean) =>
  transact(async (analyses, files) => {
    analyses.put(savedText(analysis), id);
    // Another tab may have removed it.
    if (!isNewFile && (await finished(files.count(id))) > 0) return;
    files.put(analysis.file, id);
    if (analysis.joined) files.put(analysis.joined, joinedKey(id));
    else files.delete(joinedKey(id));
  });

export const unstore = (id: string) =>
  transact((analyses, files) => {
    analyses.delete(id);
    files.delete(id);
    files.delete(joinedKey(id));
  });

export const clearStorage = () => finished(indexedDB.deleteDatabase(DATABASE));

/** With the latest first. One that cannot be read, as from a newer release, is left where it is. */
export async function stored(): Promise<{ id: string; analysis: Analysis }[]> {
  const records = await transact(async (analyses, files) => {
    const ids = await finished(analyses.getAllKeys());
    return Promise.all(
      ids.map(async (id) => ({
        id: String(id),
        text: await finished(analyses.get(id)),
        file: await finished(files.get(id)),
        joined: await finished(files.get(joinedKey(id))),
      })),
    );
  });
  const found = [];
  for (const { id, text, file, joined } of records.reverse()) {
    const analysis = await readSaved(new Blob([text])).catch(() => {});
    if (analysis && file) found.push({ id, analysis: { ...analysis, file, joined } });
  }
  return found;
}
