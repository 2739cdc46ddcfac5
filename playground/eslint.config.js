import js from "@eslint/js";

// TypeScript finds the undefined names.
export default [js.configs.recommended, { rules: { "no-undef": "off", eqeqeq: "error" } }];
