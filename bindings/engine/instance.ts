import createModule from "ogive-embind";
import { OgiveError } from "../errors.js";
import { importFromNode, inNode } from "./environment.js";
import type { EmbindModule, Outcome } from "./protocol.js";

let binary: ArrayBuffer | Uint8Array | undefined;
let instance: EmbindModule | undefined;
let loading: Promise<void> | undefined;

/** Calls C++ on this thread, replacing the WebAssembly instance whenever it may be damaged. */
export async function runOnInstance(...args: Parameters<EmbindModule["run"]>): Promise<Outcome> {
  // Yielding first keeps a call made from a progress listener out of the run that is reporting.
  do await loaded();
  while (!instance);

  // A trap leaves the heap in an unknown state, and memory that an instance has grown into is
  // returned only when the whole instance goes.
  let sound = false;
  try {
    const outcome = instance.run(...args);
    sound = !("error" in outcome && ["too-large", "internal"].includes(outcome.error.code));
    return outcome;
  } finally {
    if (!sound) instance = undefined;
  }
}

async function loaded(): Promise<void> {
  if (instance) return;
  loading ??= load().finally(() => {
    loading = undefined;
  });
  await loading;
}

async function load(): Promise<void> {
  binary ??= await readBinary();
  instance = await createModule({ wasmBinary: binary });
}

async function readBinary(): Promise<ArrayBuffer | Uint8Array> {
  const url = new URL("./ogive.wasm", import.meta.url);
  try {
    if (inNode) return await (await importFromNode("fs/promises")).readFile(url);
    const response = await fetch(url);
    if (!response.ok) throw new Error(`status ${response.status}`);
    return await response.arrayBuffer();
  } catch (cause) {
    const message = `Ogive could not load ${url} (${cause}). Check the connection, and that the file is deployed with the scripts.`;
    throw new OgiveError("internal", message, { cause });
  }
}
