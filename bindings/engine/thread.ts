import { importFromNode, inNode } from "./environment.js";
import type { Reply, Task } from "./protocol.js";

/** One face for a browser's workers and Node's. */
export interface Thread {
  post(task: Task, transfer: ArrayBuffer[]): void;
  terminate(): void;
  /** Only a busy thread keeps a Node process alive. */
  setBusy?(busy: boolean): void;
}

export interface ThreadListener {
  onReply(reply: Reply): void;
  onDeath(cause: unknown): void;
}

export async function startThread(listener: ThreadListener): Promise<Thread> {
  return inNode ? startInNode(listener) : startInBrowser(listener);
}

async function startInNode({ onReply, onDeath }: ThreadListener): Promise<Thread> {
  const threads = await importFromNode("worker_threads");
  // In a variable, so that bundlers do not copy the file a second time as an asset.
  const script = "./worker.js";
  // The parent's flags, such as --input-type, may be ones with which a worker refuses to start.
  const worker = new threads.Worker(new URL(script, import.meta.url), { execArgv: [] });
  worker.on("message", onReply);
  worker.on("messageerror", onDeath);
  worker.on("error", onDeath);
  worker.on("exit", (code) => onDeath(`its worker exited with code ${code}`));
  return {
    post: (task, transfer) => worker.postMessage(task, transfer),
    terminate: () => worker.terminate(),
    setBusy: (busy) => (busy ? worker.ref() : worker.unref()),
  };
}

function startInBrowser({ onReply, onDeath }: ThreadListener): Thread {
  // Bundlers find the worker's script by this exact expression.
  const start = () => new Worker(new URL("./worker.js", import.meta.url), { type: "module" });
  const isForeign = new URL(import.meta.url).origin !== self.origin;
  const worker = isForeign ? throughShim(start) : start();
  worker.onmessage = ({ data }) => onReply(data);
  worker.onmessageerror = () => onDeath("its worker's reply was lost");
  worker.onerror = (event) => {
    event.preventDefault();
    onDeath(event.message ?? "its worker's script could not be loaded");
  };
  return {
    post: (task, transfer) => worker.postMessage(task, transfer),
    terminate: () => worker.terminate(),
  };
}

let shimUrl: string | undefined;

/**
 * A worker's script must come from the page's origin, but it may import from any. After bundling,
 * only `start` knows the script's address, so `Worker` is stood in for during that one call.
 */
function throughShim(start: () => Worker): Worker {
  const original = globalThis.Worker;
  globalThis.Worker = class extends original {
    constructor(url: string | URL) {
      const source = `import ${JSON.stringify(String(url))};`;
      shimUrl ??= URL.createObjectURL(new Blob([source], { type: "text/javascript" }));
      super(shimUrl, { type: "module" });
    }
  };
  try {
    return start();
  } finally {
    globalThis.Worker = original;
  }
}
