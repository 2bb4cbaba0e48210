import { describeArea } from "./runner.js";

describeArea("edge");
