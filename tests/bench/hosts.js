// Each host runs the functions of measure.js in a fresh process, page or worker.
import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { launchChromium, serveFolder } from "../support/browser.js";

const call = (url, name, args) =>
  `import(${JSON.stringify(url)}).then((module) => module.${name}(...${JSON.stringify(args)}))`;

async function node() {
  const inProcess = (name, args) => {
    const result = call(new URL("measure.js", import.meta.url), name, args);
    const script = `${result}.then(JSON.stringify).then(console.log)`;
    return JSON.parse(execFileSync(process.execPath, ["--eval", script], { encoding: "utf8" }));
  };
  return {
    version: `Node ${process.versions.node}`,
    time: (...args) => inProcess("measureTime", args),
    memory: (...args) => inProcess("measureMemory", args),
    close() {},
  };
}

async function chromium() {
  const server = await serveFolder(fileURLToPath(new URL("../..", import.meta.url)));
  const browser = await launchChromium();
  const folder = `${server.url}tests/bench/`;
  const measure = `${folder}measure.js`;
  const inPage = async (action) => {
    const page = await browser.newPage();
    await page.goto(folder);
    return action(page).finally(() => page.close());
  };
  // From a page the engine runs in a worker of its own, where its memory is out of reach.
  const inWorker = (expression) =>
    inPage(async (page) => {
      const start = `void (window.kept = new Worker("measure.js", { type: "module" }))`;
      const [worker] = await Promise.all([page.waitForEvent("worker"), page.evaluate(start)]);
      return worker.evaluate(expression);
    });
  return {
    version: `Chromium ${browser.version()}`,
    time: (...args) => inPage((page) => page.evaluate(call(measure, "measureTime", args))),
    memory: (...args) => inWorker(call(measure, "measureMemory", args)),
    close: () => browser.close().finally(server.close),
  };
}

export const HOSTS = { node, chromium };
