import { describeArea } from "./runner.js";

describeArea("core");
