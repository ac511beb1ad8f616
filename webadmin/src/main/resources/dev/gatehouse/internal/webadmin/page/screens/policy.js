export { screen as default } from "../account/policies.js";
