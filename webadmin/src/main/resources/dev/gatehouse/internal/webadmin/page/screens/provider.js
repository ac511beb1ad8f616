export { screen as default } from "../account/providers.js";
