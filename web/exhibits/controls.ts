// A pick is always text. These read and write the picks of controls that hold more than one value.

/** The values ticked in a control of kind `several`. */
export function severalIn(pick: string | undefined): string[] | undefined {
  try {
    const values: unknown = JSON.parse(pick ?? "");
    return Array.isArray(values) ? values.map(String) : undefined;
  } catch {
    return undefined;
  }
}

export const writeSeveral = (values: string[]) => JSON.stringify(values);

/** The numbers typed in a control of kind `numbers`. Anything else in it is an error that names `label`. */
export function numbersIn(pick: string | undefined, label: string): number[] {
  const words = (pick ?? "").split(/[\s,;]+/).filter(Boolean);
  return words.map((word) => {
    const value = Number(word.replace("−", "-"));
    if (Number.isFinite(value)) return value;
    throw new Error(`“${label}” takes numbers, such as 1, 2.5, 10. “${word}” is not one.`);
  });
}

/** With a column's name, the key of the step for which its effect is given. */
export const PER = "per ";
