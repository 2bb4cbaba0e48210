import type { Analysis } from "../document/analysis.js";
import { messageOf } from "../text/format.js";
import { openedOf, type Session } from "./session.js";
import { hasWork, type Opened } from "./state.js";
import { clearStorage, store, stored, unstore } from "./storage.js";

const CONSENT = "ogive-keep";
const OPEN_HERE = "ogive-open";

/** Storage may be blocked, in which case nothing is kept. */
function recalled(storage: () => Storage, key: string): string | null {
  try {
    return storage().getItem(key);
  } catch {
    return null;
  }
}

/** Keeps a session's analyses in the browser, while the user has that turned on. */
export class Keeper {
  /** Why the last attempt to store failed. */
  problem?: string;
  readonly #session: Session;
  readonly #written = new Map<string, Analysis>();
  #queue: Promise<unknown> = Promise.resolve();
  #onChange = () => {};

  constructor(session: Session) {
    this.#session = session;
    session.subscribe(() => this.#enqueue(() => this.#write()));
    addEventListener("storage", () => this.#onChange());
  }

  subscribe(listener: () => void): () => void {
    this.#onChange = listener;
    return () => {
      this.#onChange = () => {};
    };
  }

  get isOn(): boolean {
    return recalled(() => localStorage, CONSENT) !== null;
  }

  /** Whether closing the page now would lose work. */
  get isAtRisk(): boolean {
    const isKept = ({ id, history }: Opened) =>
      this.isOn && this.#written.get(id) === history.present;
    return this.#all().some((one) => hasWork(one) && !isKept(one));
  }

  /** Turning it off removes all that was stored. */
  turn(isOn: boolean): Promise<unknown> {
    try {
      if (isOn) localStorage.setItem(CONSENT, "yes");
      else localStorage.removeItem(CONSENT);
      this.problem = undefined;
    } catch (error) {
      this.problem = messageOf(error);
    }
    this.#onChange();
    return this.#enqueue(() => {
      this.#written.clear();
      return isOn ? this.#write() : clearStorage();
    });
  }

  /** Shelves what earlier visits stored, and gives the one that this tab had open before a reload. */
  async restore(): Promise<Opened | undefined> {
    if (!this.isOn) return undefined;
    const lastOpen = recalled(() => sessionStorage, OPEN_HERE);
    const found = (await stored().catch(() => [])).map(({ id, analysis }) => {
      this.#written.set(id, analysis);
      return { ...openedOf(analysis), id };
    });
    this.#session.setShelf([...this.#session.state.shelf, ...found]);
    return found.find(({ id }) => id === lastOpen);
  }

  #all(): Opened[] {
    const { opened, shelf } = this.#session.state;
    return [opened, ...shelf];
  }

  #enqueue(work: () => Promise<unknown>): Promise<unknown> {
    this.#queue = this.#queue.then(work).catch((error) => {
      this.problem = messageOf(error);
      this.#onChange();
    });
    return this.#queue;
  }

  async #write(): Promise<void> {
    if (!this.isOn) return this.#written.clear();
    if (this.problem) return;
    const all = this.#all();
    sessionStorage.setItem(OPEN_HERE, this.#session.state.opened.id);
    for (const one of all) {
      const { present } = one.history;
      const before = this.#written.get(one.id);
      // An example as it came can be opened again from the first screen.
      if (!present.file || present === before || (present.example && !before && !hasWork(one)))
        continue;
      const isNewFile = present.file !== before?.file || present.joined !== before?.joined;
      await store(one.id, present, isNewFile);
      this.#written.set(one.id, present);
    }
    for (const id of [...this.#written.keys()].filter((id) => !all.some((one) => one.id === id))) {
      await unstore(id);
      this.#written.delete(id);
    }
  }
}
