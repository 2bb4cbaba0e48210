import type { Role, Shape } from "../model/response.js";

const status: Role = { label: "Status", kind: "status" };
const time: Role = { label: "Time", kind: "time" };

export const oneCategory = (kind: "ordered" | "nominal"): Shape => ({
  label: "One category",
  roles: [{ label: "Outcome", kind }],
});

export const categoryRange: Shape = {
  label: "A range of possible categories",
  call: "Interval",
  roles: [
    { label: "Lowest possible", kind: "ordered" },
    { label: "Highest possible", kind: "any" },
  ],
};

export const timeAndStatus: Shape = {
  label: "A time and a status",
  call: "Surv",
  roles: [time, status],
};

export const lateEntry: Shape = {
  label: "An entry time, a time and a status",
  call: "Surv",
  roles: [{ label: "Entry time", kind: "time" }, time, status],
};

export const timeInterval: Shape = {
  label: "Two times, with the event between",
  call: "Interval",
  roles: [
    { label: "Last seen without the event", kind: "time" },
    { label: "First seen with it (empty if never)", kind: "time" },
  ],
};
