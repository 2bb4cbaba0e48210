import type { Joined } from "../../data/recipe.js";
import { R } from "./r/index.js";
import { type Study, scriptIn } from "./script.js";
import { STATA } from "./stata/index.js";

export const codeInR = (study: Study, joined?: Joined) => scriptIn(R, study, joined);
export const codeInStata = (study: Study, joined?: Joined) => scriptIn(STATA, study, joined);
