// Built as a classic script that shows each fit in a frame. Modules, workers and WebAssembly from
// another origin would need CORS headers; a frame needs none, and keeps both sides' styles apart.
import { fileOf } from "./data-file.js";
import { type FromFrame, GREETING, type Request, type ToFrame } from "./protocol.js";

const script = document.currentScript ?? document.querySelector('script[src*="ogive-fit.js"]');
const SITE = new URL(".", (script as HTMLScriptElement).src);
const MODEL_ATTRIBUTES = [
  "src",
  "model",
  "formula",
  "link",
  "weights",
  "spec",
  "read",
  "editable",
  "columns",
  "show",
  "settings",
  "slider",
  "simulate",
  "effect",
  "size",
  "censoring",
];
const STYLE = `:host { display: block; margin: 1.5em 0 } :host([hidden]) { display: none }`;

/** Light text means a dark page. A canvas reads a colour in any notation. */
function isOnDarkPage(element: Element): boolean {
  const context = document.createElement("canvas").getContext("2d");
  if (!context) return false;
  context.fillStyle = getComputedStyle(element).color;
  context.fillRect(0, 0, 1, 1);
  const [red = 0, green = 0, blue = 0] = context.getImageData(0, 0, 1, 1).data;
  return red + green + blue > 3 * 150;
}

class OgiveFit extends HTMLElement {
  static observedAttributes = [...MODEL_ATTRIBUTES, "theme"];
  readonly #frame = document.createElement("iframe");
  #port: MessagePort | undefined;
  #requests = 0;
  #given: unknown;
  readonly #sendTheme = () => this.#post({ dark: this.#isDark() });
  readonly #scheme = matchMedia("(prefers-color-scheme: dark)");

  constructor() {
    super();
    const sheet = new CSSStyleSheet();
    sheet.replaceSync(STYLE);
    const root = this.attachShadow({ mode: "open" });
    root.adoptedStyleSheets = [sheet];
    this.#frame.style.cssText = "display: block; width: 100%; height: 12rem; border: 0";
    this.#frame.allow = "clipboard-write";
    this.#frame.title = "Ogive fit";
    this.#frame.src = new URL("embed.html", SITE).href;
    // A frame loads afresh whenever its element is moved in the page.
    this.#frame.addEventListener("load", () => this.#connect());
    root.append(this.#frame);
    // A page may set the property before this script has loaded, and it would then hide the accessor.
    if (!Object.hasOwn(this, "data")) return;
    this.#given = this.data;
    delete (this as { data?: unknown }).data;
  }

  /** Rows, columns, a table, a file or its text. It takes the place of `src`. */
  get data(): unknown {
    return this.#given;
  }

  set data(data: unknown) {
    this.#given = data;
    this.#sendRequest();
  }

  connectedCallback(): void {
    this.#scheme.addEventListener("change", this.#sendTheme);
  }

  disconnectedCallback(): void {
    this.#scheme.removeEventListener("change", this.#sendTheme);
    this.#port?.close();
    this.#port = undefined;
  }

  attributeChangedCallback(name: string): void {
    if (name === "theme") this.#sendTheme();
    else this.#sendRequest();
  }

  #connect(): void {
    const { port1, port2 } = new MessageChannel();
    this.#port = port1;
    port1.onmessage = ({ data }: MessageEvent<FromFrame>) => {
      if ("height" in data) this.#frame.style.height = `${data.height}px`;
      else {
        const [type, detail] =
          "fit" in data ? ["ogive-fit", data.fit] : ["ogive-error", data.error];
        this.dispatchEvent(new CustomEvent<unknown>(type, { detail, bubbles: true }));
      }
    };
    this.#frame.contentWindow?.postMessage(GREETING, SITE.origin, [port2]);
    this.#sendRequest();
  }

  #post(message: ToFrame): void {
    this.#port?.postMessage(message);
  }

  #isDark(): boolean {
    const theme = this.getAttribute("theme");
    return theme === "dark" || (theme !== "light" && isOnDarkPage(this));
  }

  async #sendRequest(): Promise<void> {
    const request = ++this.#requests;
    // Several attributes set in a row make one request.
    await Promise.resolve();
    if (!this.#port || request !== this.#requests) return;
    const attributes = Object.fromEntries(
      MODEL_ATTRIBUTES.map((name) => [name, this.getAttribute(name) ?? undefined]),
    );
    this.#frame.title = this.title || `Ogive fit: ${attributes.formula ?? attributes.src ?? ""}`;
    const data = await this.#load(attributes.src);
    if (request === this.#requests) this.#post({ attributes, data, dark: this.#isDark() });
  }

  /** The page fetches the data, with its own rights. The frame fetches only the site's examples. */
  async #load(src: string | undefined): Promise<Request["data"]> {
    try {
      if (this.#given != null) return { file: fileOf(this.#given) };
    } catch {
      return { error: "The data property must hold rows, columns, a table, a file or its text." };
    }
    if (src === undefined) {
      const text = this.querySelector('script[type="text/csv"]')?.textContent;
      if (text) return { file: new File([text.trim().replace(/^ +/gm, "")], "data.csv") };
      return {
        error:
          'Give <ogive-fit> a src attribute or a data property, or put data in a <script type="text/csv"> inside it.',
      };
    }
    try {
      const url = new URL(src, document.baseURI);
      const name = url.pathname.split("/").at(-1) ?? "";
      if (url.href === new URL(`examples/${name}`, SITE).href)
        return { example: name.replace(/\.csv$/, "") };
      const response = await fetch(url);
      if (!response.ok) return { error: `${src} could not be loaded (status ${response.status}).` };
      return { file: new File([await response.blob()], name.slice(0, 100) || "data") };
    } catch {
      return {
        error: `${src} could not be loaded. Serve it from this page’s origin, or with CORS headers.`,
      };
    }
  }
}

if (!customElements.get("ogive-fit")) customElements.define("ogive-fit", OgiveFit);
