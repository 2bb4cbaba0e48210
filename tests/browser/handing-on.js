import { readFileSync } from "node:fs";
import { mkdtemp, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { fit, predict, readTable } from "ogive";
import { expect, onTestFinished, test } from "vitest";
import { exampleNamed } from "../../web/data/examples.ts";
import { button, downloaded, eventually, example, field, goTo, settled, visit } from "./harness.js";

test("a fit goes to Word, and to a calculator that works from a file and asks for nothing", async () => {
  const page = await visit("#example=lung");
  await settled(page);
  await goTo(page, "Report");
  const word = await downloaded(page, button(page, "Download for Word"));
  expect(word.buffer.toString("latin1")).toMatch(/^PK.*word\/media\/\w+\.png/s);

  await field(page, "Times to offer").fill("180, 365");
  const { buffer } = await downloaded(page, button(page, "Download calculator"));
  const folder = await mkdtemp(join(tmpdir(), "ogive-calculator-"));
  onTestFinished(() => rm(folder, { recursive: true }));
  await writeFile(join(folder, "calculator.html"), buffer);
  const phone = await visit("about:blank", { width: 360 });
  const requests = [];
  phone.on("request", (request) => requests.push(request.url()));
  await phone.goto(pathToFileURL(join(folder, "calculator.html")).href);
  await field(phone, "age").fill("55");
  await field(phone, "sex").selectOption("2");
  await field(phone, "time").selectOption("365");

  const whole = await fit(
    await readTable(readFileSync(example("lung"))),
    exampleNamed("lung").spec,
  );
  const risk = await predict(whole, [{ age: 55, sex: 2, "ph.ecog": 1 }], {
    type: "cumulative",
    times: [365],
  });
  const [estimate, low, high] = ["estimate", "low", "high"].map((key) =>
    Math.round(100 * risk[key][0][0]),
  );
  await eventually(() => phone.getByRole("status").textContent()).toContain(
    `365 ${estimate}% 95% interval ${low}% to ${high}%`,
  );
  expect(await phone.locator(".doubt").count()).toBe(0);
  await field(phone, "age").fill("95");
  await phone.getByText("Outside the range of the data, about 40 to 80").waitFor();
  expect(await phone.evaluate("document.documentElement.scrollWidth")).toBe(360);
  expect(requests.filter((address) => !address.startsWith("blob:"))).toHaveLength(1);
  expect(await phone.locator("meta[http-equiv]").getAttribute("content")).toMatch(
    /^default-src 'none'; script-src 'nonce-[^ ]+' 'wasm-unsafe-eval'; style-src 'nonce-[^ ]+'; base-uri 'none'; form-action 'none'$/,
  );
});
