export { screen as default } from "../account/roles.js";
