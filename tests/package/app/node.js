import { readFile } from "node:fs/promises";
import * as ogive from "ogive";
import { runScenario } from "./scenario.js";

console.log(JSON.stringify(await runScenario(ogive, (name) => readFile(name))));
