import type { Table } from "../types/table.js";
import { importFromNode, inNode } from "./environment.js";
import { pack, unpack } from "./packing.js";
import { perform } from "./perform.js";
import type { Reply, Task } from "./protocol.js";

type Post = (reply: Reply, transfer?: ArrayBuffer[]) => void;

async function answer(task: Task, post: Post): Promise<void> {
  if (task.kind === "compute") task.request = unpack(task.request);
  const outcome = await perform(task, (progress) => post({ progress }));
  if (task.kind === "read" && "result" in outcome) {
    post(outcome, buffersOf(outcome.result as Table));
  } else {
    const transfer: ArrayBuffer[] = [];
    post(pack(outcome, transfer), transfer);
  }
}

/** The worker has no more use for a table that it has read, so its columns move without a copy. */
function buffersOf({ columns }: Table): ArrayBuffer[] {
  const arrays = columns.map((column) => (column.type === "number" ? column.values : column.codes));
  return [...new Set(arrays.map((array) => array.buffer as ArrayBuffer))];
}

if (inNode) {
  importFromNode("worker_threads").then(({ parentPort }) => {
    const post: Post = (reply, transfer) => parentPort?.postMessage(reply, transfer);
    parentPort?.on("message", (task) => answer(task, post));
  });
} else {
  const post: Post = (reply, transfer) => self.postMessage(reply, { transfer });
  // A browser tells the page about a reported error, but not about a rejected promise.
  self.onmessage = ({ data }) => answer(data, post).catch(reportError);
  self.onmessageerror = () => reportError(new Error("a task did not reach the worker"));
}
