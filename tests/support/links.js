import { links } from "ogive";

/** Every link as a spec gives it, each family at its example. */
export const LINKS = links.map(({ name, parameter }) =>
  parameter ? { [name]: parameter.example } : name,
);
