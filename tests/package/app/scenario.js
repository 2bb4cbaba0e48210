/** What each kind of user does with the installed package. `load` gives a file's contents. */
export async function runScenario({ fit, readTable }, load) {
  const spec = { model: "ordinal", formula: "rating ~ temp + contact" };
  const table = await readTable(await load("wine.csv"));
  const controller = new AbortController();
  const onProgress = () => controller.abort();
  const aborted = await fit(table, spec, { signal: controller.signal, onProgress }).catch((e) => e);
  const refused = await fit(table, { ...spec, formula: "rating ~ tmep" }).catch((e) => e);
  return {
    aborted: aborted.name,
    refused: refused.code,
    fromCsv: (await fit(table, spec)).logLik,
    fromExcel: (await fit(await readTable(await load("wine.xlsx")), spec)).logLik,
  };
}

export async function runInPage(ogive) {
  const load = async (name) => (await fetch(name)).blob();
  const outcome = await runScenario(ogive, load).catch(String);
  document.body.append(
    Object.assign(document.createElement("output"), { value: JSON.stringify(outcome) }),
  );
}
