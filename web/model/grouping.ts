import type { Spec } from "ogive";

export const isGrouped = (spec: Spec) => spec.cluster !== undefined;
