import { describeArea } from "./runner.js";

describeArea("mixed");
