import type { Fit } from "ogive";

const KEPT = 4;
const known = new WeakMap<Fit, Map<string, unknown>>();

/** Remembers a fit's last few answers, so that exhibits of one answer compute it once. */
export async function remembered<T>(fit: Fit, request: unknown, compute: () => Promise<T>) {
  const answers = known.get(fit) ?? new Map<string, unknown>();
  known.set(fit, answers);
  const key = JSON.stringify(request);
  const answer = (answers.get(key) as T | undefined) ?? (await compute());
  answers.set(key, answer);
  for (const old of [...answers.keys()].slice(0, -KEPT)) answers.delete(old);
  return answer;
}
