import config from "../../vitest.config.ts";

export default {
  ...config,
  test: { ...config.test, include: ["tests/validation/r-code.check.js"] },
};
