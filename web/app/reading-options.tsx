import type { Detected, ReadOptions } from "ogive";
import type { Source } from "../session/state.js";
import { Input, type Item, itemsOf, Select } from "../ui/fields.js";

const CHOICES = {
  delimiter: {
    label: "Separator",
    names: { ",": "Comma", ";": "Semicolon", "\t": "Tab", "|": "Bar", " ": "Spaces" },
  },
  decimal: { label: "Decimal mark", names: { ".": "Point, 1.5", ",": "Comma, 1,5" } },
  dateOrder: { label: "Dates", names: { dmy: "Day first", mdy: "Month first", ymd: "Year first" } },
  encoding: {
    label: "Encoding",
    names: {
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
  },
};

interface ReadingProps {
  source: Source;
  /** Absent when the file could not be read. */
  detected?: Detected;
  onChange(source: Source): void;
}

export function ReadingOptions({ source, detected, onChange }: ReadingProps) {
  const { options } = source;
  const set = (change: ReadOptions) => onChange({ ...source, options: { ...options, ...change } });
  const format = detected?.format ?? "csv";
  const hasRows = format === "csv" || format === "excel";

  function choice(key: keyof typeof CHOICES) {
    const names: Record<string, string> = CHOICES[key].names;
    const found = options[key] === undefined ? detected?.[key] : undefined;
    const items: Item[] = [
      { value: "", label: found ? `${names[found] ?? found} (detected)` : "Automatic" },
      ...Object.entries(names).map(([value, label]) => ({ value, label })),
    ];
    return (
      <Select
        label={CHOICES[key].label}
        value={options[key] ?? ""}
        items={items}
        onChange={(value) => set({ [key]: value || undefined })}
      />
    );
  }
  const row = (key: "headerRow" | "firstRow" | "lastRow", label: string, placeholder: string) => (
    <Input
      numeric
      label={label}
      placeholder={placeholder}
      value={String(options[key] ?? "")}
      onChange={(value) => set({ [key]: value === "" ? undefined : Number(value) })}
    />
  );
  const marks = (key: "missing" | "notMissing", label: string, placeholder: string) => (
    <Input
      label={label}
      placeholder={placeholder}
      value={Array.isArray(options[key]) ? options[key].join(", ") : ""}
      onChange={(value) => {
        const list = value
          .split(",")
          .map((mark) => mark.trim())
          .filter(Boolean);
        set({ [key]: list.length > 0 ? list : undefined });
      }}
    />
  );
  const headerRow =
    detected?.headerRow === undefined ? "Automatic" : `${detected.headerRow || "None"} (detected)`;

  return (
    <div class="reading-options">
      {detected?.sheets && (
        <Select
          label="Sheet"
          value={detected.sheet ?? ""}
          items={itemsOf(detected.sheets)}
          onChange={(sheet) =>
            set({
              sheet,
              types: undefined,
              headerRow: undefined,
              firstRow: undefined,
              lastRow: undefined,
            })
          }
        />
      )}
      {format === "csv" && choice("delimiter")}
      {hasRows && choice("decimal")}
      {choice("dateOrder")}
      {format !== "excel" && choice("encoding")}
      {hasRows && row("headerRow", "Row of names", headerRow)}
      {hasRows && row("firstRow", "First row of data", "Automatic")}
      {hasRows && row("lastRow", "Last row", "The end")}
      {marks("missing", "Also missing", "Such as -99, unknown")}
      {marks("notMissing", "Not missing", "Such as NA")}
    </div>
  );
}
