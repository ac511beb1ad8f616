import js from "@eslint/js";
import globals from "globals";

const PARSES_HTML = ["innerHTML", "outerHTML", "insertAdjacentHTML", "setHTMLUnsafe", "srcdoc"];

export default [
  js.configs.recommended,
  {
    languageOptions: { globals: globals.browser },
    rules: {
      eqeqeq: "error",
      "no-eval": "error",
      "no-implied-eval": "error",
      "no-shadow": "error",
      "no-var": "error",
      "prefer-const": "error",
      // The first two outlast the tab, and the others are easily mistaken for a local variable.
      "no-restricted-globals": ["error", "localStorage", "indexedDB", "name", "event", "status"],
      "no-restricted-properties": [
        "error",
        { object: "document", property: "cookie", message: "A cookie outlasts the tab." },
        ...PARSES_HTML.map((property) => ({ property, message: "Build elements with h()." })),
      ],
    },
  },
];
