// The suites are modules of one test file, so that they share one browser.
import { describe, vi } from "vitest";
import { PATIENCE, useBrowser } from "./harness.js";

vi.setConfig({ testTimeout: 3 * PATIENCE.timeout, hookTimeout: PATIENCE.timeout });
useBrowser();

describe("fitting", () => import("./fitting.js"));
describe("latent structure", () => import("./latent.js"));
describe("competing events", () => import("./competing.js"));
describe("simulating and refitting", () => import("./refitting.js"));
describe("describing", () => import("./describing.js"));
describe("checking a model", () => import("./checks.js"));
describe("data", () => import("./data.js"));
describe("preparing data", () => import("./steps.js"));
describe("keeping work", () => import("./keeping.js"));
describe("exports", () => import("./exports.js"));
describe("handing on", () => import("./handing-on.js"));
describe("privacy", () => import("./privacy.js"));
describe("embedding", () => import("./embedding.js"));
describe("manual", () => import("./manual.js"));
describe("accessibility", () => import("./accessibility.js"));
describe("size", () => import("./size.js"));
