// The service worker. It stores every file of one build, and answers from that store first.
import { POLICY } from "./policy.js";

declare const BUILD: { id: string; files: string[] };

// TypeScript cannot hold the types of a page and of a service worker in one program.
interface WorkerEvent {
  request: Request;
  waitUntil(work: Promise<unknown>): void;
  respondWith(response: Promise<Response>): void;
}
declare const self: {
  registration: { scope: string };
  clients: { claim(): Promise<void> };
  addEventListener(type: string, listener: (event: WorkerEvent) => void): void;
};

const { scope } = self.registration;
const PREFIX = `ogive ${scope} `;
const STORE = PREFIX + BUILD.id;
const addresses = new Set(BUILD.files.map((file) => new URL(file, scope).href));

const isManual = (address: string) => address.startsWith(`${scope}manual/`);

async function store(wanted: string[]): Promise<void> {
  // Only files under assets/ have their content's hash in their name.
  const requests = wanted.map(
    (address) =>
      new Request(address, {
        cache: address.slice(scope.length).includes("assets/") ? "default" : "no-cache",
      }),
  );
  await (await caches.open(STORE)).addAll(requests);
}

/** The manual waits until a page asks for it, so that it never holds up a first visit. */
async function storeManual(): Promise<void> {
  const isStored = await caches.match(`${scope}manual/index.html`, {
    cacheName: STORE,
    ignoreVary: true,
  });
  if (!isStored) await store([...addresses].filter(isManual));
}

/** A new build waits until the old one's pages are closed, so that no page loses its files. */
async function takeOver(): Promise<void> {
  const older = (await caches.keys()).filter((name) => name.startsWith(PREFIX) && name !== STORE);
  await Promise.all(older.map((name) => caches.delete(name)));
  await self.clients.claim();
}

/** Workers take their policy from a header, which a plain host does not send. */
async function answer(address: string, request: Request): Promise<Response> {
  const stored = await caches.match(address, { cacheName: STORE, ignoreVary: true });
  if (!stored) return fetch(request);
  const headers = new Headers(stored.headers);
  headers.set("Content-Security-Policy", POLICY);
  return new Response(stored.body, { headers });
}

self.addEventListener("install", (event) =>
  event.waitUntil(store([...addresses].filter((address) => !isManual(address)))),
);
self.addEventListener("message", (event) => event.waitUntil(storeManual()));
self.addEventListener("activate", (event) => event.waitUntil(takeOver()));
self.addEventListener("fetch", (event) => {
  const { origin, pathname } = new URL(event.request.url);
  const address = origin + pathname.replace(/\/$/, "/index.html");
  if (event.request.method === "GET" && addresses.has(address))
    event.respondWith(answer(address, event.request));
});
