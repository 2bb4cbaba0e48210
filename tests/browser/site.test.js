// The suites are modules of one test file, so that they share one browser.
import { describe } from "vitest";
import { useBrowser } from "./harness.js";

useBrowser();

describe("fitting", () => import("./fitting.js"));
describe("data", () => import("./data.js"));
describe("exports", () => import("./exports.js"));
describe("privacy", () => import("./privacy.js"));
describe("embedding", () => import("./embedding.js"));
describe("accessibility", () => import("./accessibility.js"));
describe("size", () => import("./size.js"));
