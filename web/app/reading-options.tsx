import type { Detected, ReadOptions } from "ogive";
import type { ComponentChildren } from "preact";
import { READING_LABELS } from "../families/form-words.js";
import { Input, type Item, itemsOf, Select } from "../ui/fields.js";
import { Explanation } from "../ui/manual-link.js";

const CHOICES = {
  delimiter: { ",": "Comma", ";": "Semicolon", "\t": "Tab", "|": "Bar", " ": "Spaces" },
  decimal: { ".": "Point, 1.5", ",": "Comma, 1,5" },
  dateOrder: { dmy: "Day first", mdy: "Month first", ymd: "Year first" },
  encoding: {
    "utf-8": "UTF-8",
    "utf-16le": "UTF-16",
    "windows-1252": "Western",
    "windows-1250": "Central European",
    "windows-1251": "Cyrillic",
    macintosh: "Mac Roman",
    shift_jis: "Japanese",
    gb18030: "Chinese",
    "euc-kr": "Korean",
  },
};

const SWAPS = [
  { value: "", label: "Automatic" },
  { value: "true", label: "Swap them back" },
  { value: "false", label: "Keep them" },
];

interface MarksProps {
  label: string;
  bare?: boolean;
  placeholder: string;
  marks: readonly (string | number)[];
  onChange(marks: string[] | undefined): void;
}

export const itemsIn = (text: string) =>
  [...text.matchAll(/\s*"([^"]*)"\s*(?=,|$)|([^,]+)/g)]
    .map(([, quoted, plain]) => (quoted ?? plain ?? "").trim())
    .filter(Boolean);

/** A list with commas between its items. One that holds a comma goes in quotation marks. */
export function MarksField({ marks, onChange, ...field }: MarksProps) {
  return (
    <Input
      {...field}
      value={marks.map((mark) => (String(mark).includes(",") ? `"${mark}"` : mark)).join(", ")}
      onChange={(text) => {
        const list = itemsIn(text);
        onChange(list.length > 0 ? list : undefined);
      }}
    />
  );
}

const WHOLE_SHEET = { headerRow: undefined, firstRow: undefined, lastRow: undefined };

const Explained = ({
  option,
  children,
}: {
  option: keyof ReadOptions;
  children: ComponentChildren;
}) => <Explanation.Provider value={`files.html#${option}`}>{children}</Explanation.Provider>;

interface ReadingProps {
  options: ReadOptions;
  /** Absent when the file could not be read. */
  detected?: Detected;
  onChange(label: string, change: ReadOptions): void;
}

export function ReadingOptions({ options, detected, onChange }: ReadingProps) {
  const set = (key: keyof typeof READING_LABELS, value: unknown, also?: ReadOptions) =>
    onChange(`“${READING_LABELS[key]}”`, { ...also, [key]: value });
  const format = detected?.format ?? "csv";
  const hasRows = format === "csv" || format === "excel";

  function choice(key: keyof typeof CHOICES) {
    const names: Record<string, string> = CHOICES[key];
    const found = options[key] === undefined ? detected?.[key] : undefined;
    const items: Item[] = [
      { value: "", label: found ? `${names[found] ?? found} (detected)` : "Automatic" },
      ...Object.entries(names).map(([value, label]) => ({ value, label })),
    ];
    return (
      <Explained option={key}>
        <Select
          label={READING_LABELS[key]}
          value={options[key] ?? ""}
          items={items}
          onChange={(value) => set(key, value || undefined)}
        />
      </Explained>
    );
  }
  const row = (key: "headerRow" | "firstRow" | "lastRow", placeholder: string) => (
    <Explained option={key}>
      <Input
        numeric
        label={READING_LABELS[key]}
        placeholder={placeholder}
        value={String(options[key] ?? "")}
        onChange={(value) => set(key, value === "" ? undefined : Number(value))}
      />
    </Explained>
  );
  const marks = (key: "missing" | "notMissing", placeholder: string) => (
    <Explained option={key}>
      <MarksField
        label={READING_LABELS[key]}
        placeholder={placeholder}
        marks={Array.isArray(options[key]) ? options[key] : []}
        onChange={(list) => set(key, list)}
      />
    </Explained>
  );
  const headerRow =
    detected?.headerRow === undefined ? "Automatic" : `${detected.headerRow || "None"} (detected)`;

  return (
    <div class="reading-options">
      {detected?.members && detected.members.length > 1 && (
        <Explained option="member">
          <Select
            label={READING_LABELS.member}
            value={detected.member ?? ""}
            items={itemsOf(detected.members)}
            onChange={(member) =>
              set("member", member, { ...WHOLE_SHEET, sheet: undefined, delimiter: undefined })
            }
          />
        </Explained>
      )}
      {detected?.sheets && (
        <Explained option="sheet">
          <Select
            label={READING_LABELS.sheet}
            value={detected.sheet ?? ""}
            items={itemsOf(detected.sheets)}
            onChange={(sheet) => set("sheet", sheet, WHOLE_SHEET)}
          />
        </Explained>
      )}
      {format === "csv" && choice("delimiter")}
      {hasRows && choice("decimal")}
      {choice("dateOrder")}
      {hasRows && (
        <Explained option="swappedDates">
          <Select
            label={READING_LABELS.swappedDates}
            value={String(options.swappedDates ?? "")}
            items={SWAPS}
            onChange={(value) => set("swappedDates", value === "" ? undefined : value === "true")}
          />
        </Explained>
      )}
      {format !== "excel" && format !== "arrow" && choice("encoding")}
      {hasRows && row("headerRow", headerRow)}
      {hasRows && row("firstRow", "Automatic")}
      {hasRows && row("lastRow", "The end")}
      {marks("missing", "Such as -99, unknown")}
      {marks("notMissing", "Such as NA")}
    </div>
  );
}
