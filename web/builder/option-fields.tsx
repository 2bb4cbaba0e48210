import { links } from "ogive";
import { choose } from "../document/draft-edits.js";
import { choicesOf, offered } from "../document/offers.js";
import { withoutPlace } from "../families/form-words.js";
import { optionsOf } from "../families/index.js";
import { labelOfValue, nameOfValue, type Option } from "../families/options.js";
import { isRecord, keyOf } from "../model/spec.js";
import { Input, itemsOf, Select } from "../ui/fields.js";
import { Explanation } from "../ui/manual-link.js";
import type { FormProps } from "./props.js";
import { TermsField } from "./terms-field.js";
import { TestField } from "./test-field.js";

type FieldProps = FormProps & { option: Option };

/** The parameter of a link that is one of a family, such as Student's t. */
function LinkParameter({ settings: { link }, edit }: FormProps) {
  const kind = links.find(({ name }) => name === nameOfValue("link", link));
  if (!kind?.parameter || !isRecord(link)) return null;
  const { name, least, most, example } = kind.parameter;
  return (
    <Input
      live
      numeric
      label={`Its parameter ${name}`}
      help={`From ${least} to ${most}.`}
      value={String(link[kind.name])}
      onChange={(text) => {
        const value = text === "" ? example : Number(text);
        // On the way to 15 lies 1, and on the way to 0.5 lies 0.
        if (value >= least && value <= most)
          edit(
            { label: "the link’s parameter", isTyping: true },
            choose("link", { [kind.name]: value }),
          );
      }}
    />
  );
}

function ChoiceField({ option, ...props }: FieldProps) {
  const { key, label, help } = option;
  const { ruling, settings, edit } = props;
  const idOf = (value: unknown) => {
    const name = nameOfValue(key, value);
    return typeof name === "string" ? name : keyOf(name);
  };
  const [unset, ...others] = ruling ? choicesOf(option, props, ruling) : [];
  const current = settings[key];
  const usual = (option.unset === undefined && ruling?.offers[key]?.values?.[0]) || "";
  const isListed =
    current === undefined ||
    [usual, ...others.map(({ value }) => idOf(value))].includes(idOf(current));
  const choices = [
    ...others,
    ...(isListed ? [] : [{ value: current, label: labelOfValue(option, current) }]),
  ];
  return (
    <>
      <Select
        label={label}
        help={help}
        value={current === undefined ? usual : idOf(current)}
        items={[
          { value: usual, label: unset?.label ?? "" },
          ...choices.map((one) => ({ value: idOf(one.value), label: one.label })),
        ]}
        onChange={(id) =>
          edit(`“${label}”`, choose(key, choices.find(({ value }) => idOf(value) === id)?.value))
        }
      />
      {key === "link" && <LinkParameter {...props} />}
    </>
  );
}

function ListField({ option: { key, label, help, unset }, draft, edit }: FieldProps) {
  const current = draft.settings[key];
  return (
    <Input
      live
      label={label}
      help={help}
      placeholder={typeof current === "number" ? `Every ${current}` : unset}
      value={Array.isArray(current) ? current.join(", ") : ""}
      onChange={(text) => {
        const numbers = (text.match(/[^,;\s]+/g) ?? []).map(Number).filter(Number.isFinite);
        const value = numbers.length > 0 ? numbers : undefined;
        edit({ label: `“${label}”`, isTyping: true }, choose(key, value));
      }}
    />
  );
}

function OptionField(props: FieldProps) {
  const { option, draft, settings, table, edit } = props;
  const { key, kind, label, help } = option;
  if (kind === "terms") return <TermsField {...props} />;
  if (kind === "choice") return <ChoiceField {...props} />;
  if (option.list) return <ListField {...props} />;
  if (kind === "test") {
    return (
      <TestField
        table={table}
        label={label}
        test={String(draft.settings[key] ?? "")}
        onChange={(test) =>
          edit({ label: `“${label}”`, isTyping: true }, choose(key, test.trim() ? test : undefined))
        }
      />
    );
  }
  if (kind === "column") {
    const names = table.columns
      .filter(({ type }) => !option.numeric || type === "number")
      .map(({ name }) => name);
    return (
      <Select
        label={label}
        help={help}
        value={String(settings[key] ?? "")}
        items={[{ value: "", label: "None" }, ...itemsOf(names)]}
        onChange={(name) => edit(`“${label}”`, choose(key, name || undefined))}
      />
    );
  }
  // Only a link or a page can give a list, which a field for one number would show as empty.
  const isList = Array.isArray(draft.settings[key]);
  return (
    <Input
      live
      label={label}
      help={help}
      numeric
      placeholder={isList ? `Ending at ${draft.settings[key]}` : (option.unset ?? "Automatic")}
      value={isList ? "" : String(draft.settings[key] ?? "")}
      onChange={(text) =>
        edit(
          { label: `“${label}”`, isTyping: true },
          choose(key, text === "" ? undefined : Number(text)),
        )
      }
    />
  );
}

type Place = Pick<Option, "prominent" | "fold">;

export function OptionFields({ prominent = false, fold, ...props }: FormProps & Place) {
  return (props.ruling ? offered(props, props.ruling) : [])
    .filter((option) => Boolean(option.prominent) === prominent && option.fold === fold)
    .map((option) => (
      <Explanation.Provider key={option.key} value={`options.html#${option.key}`}>
        <OptionField option={option} {...props} />
      </Explanation.Provider>
    ));
}

/** Closed, it still shows what is set. Where nothing in it can be, it says why. */
export function OptionFold({ fold, ...props }: FormProps & { fold: string }) {
  const { spec, settings, ruling, worded } = props;
  const options = optionsOf(spec).filter((option) => option.fold === fold);
  const values = options.flatMap(({ key }) => settings[key] ?? []);
  const shown = ruling ? offered(props, ruling).map(({ key }) => key) : [];
  const absent = options.find(({ key }) => !shown.includes(key));
  const reason = absent && ruling?.offers[absent.key]?.reason;
  return (
    <details class="fold">
      <summary>
        <span>{fold}</span> {values.length > 0 && <small>Set: {values.join("; ")}</small>}
      </summary>
      <OptionFields {...props} fold={fold} />
      {reason && <p class="help">{withoutPlace(worded(reason), `in ${fold}`)}</p>}
    </details>
  );
}

/** The options that this kind of model has in other circumstances, with the module's reasons. */
function Unavailable(props: FormProps) {
  const { ruling, can, spec, worded } = props;
  if (!ruling || !can) return null;
  const shown = offered(props, ruling).map(({ key }) => key);
  const reasons = optionsOf(spec).flatMap(({ key, label }) => {
    const offer = ruling.offers[key];
    const reason = offer?.reason ?? offer?.refused?.[0]?.reason;
    const isDetail = key.includes(".");
    return reason && !isDetail && can.options.includes(key) && !shown.includes(key)
      ? [{ label, reason }]
      : [];
  });
  if (reasons.length === 0) return null;
  return (
    <details class="unavailable">
      <summary>Not available with these choices</summary>
      <ul>
        {reasons.map(({ label, reason }) => (
          <li key={label} class="help">
            <b>{label}.</b> {withoutPlace(worded(reason), "in Advanced options")}
          </li>
        ))}
      </ul>
    </details>
  );
}

/** Closed, it still names the options that are set, since one may have come from another model. */
export function AdvancedOptions(props: FormProps) {
  const { spec, settings, edit } = props;
  const options = optionsOf(spec);
  const set = options.filter(({ key, prominent, fold }) => !prominent && !fold && key in settings);
  const unlisted = Object.keys(settings).filter(
    (key) => key !== "cluster" && !options.some((one) => one.key === key),
  );
  const names = [...set.map(({ label, switched }) => switched?.label ?? label), ...unlisted];
  return (
    <details class="fold">
      <summary>
        <span>Advanced options</span> {names.length > 0 && <small>Set: {names.join("; ")}</small>}
      </summary>
      <OptionFields {...props} />
      {unlisted.length > 0 && (
        <ul class="chips" aria-label="Other settings">
          {unlisted.map((key) => (
            <li key={key}>
              <code>
                {key} = {JSON.stringify(settings[key])}
              </code>
              <button
                type="button"
                class="quiet"
                aria-label={`Remove ${key}`}
                onClick={() => edit(`removing ${key}`, choose(key, undefined))}
              >
                ×
              </button>
            </li>
          ))}
        </ul>
      )}
      <Unavailable {...props} />
    </details>
  );
}
