// Storage paths to start a field with.

import { route } from "./http.js";
import { api } from "./session.js";

/** Starts the path with the id of the user's account, which nobody knows by heart. */
export async function storagePath(fullName) {
  try {
    const account = await api("GET", route`${fullName.split(":")[0]}`, { query: { limit: 1 } });
    return `/v1/${account.account_id}/`;
  } catch {
    return "/v1/";
  }
}

export function encodedPath(path) {
  return path.split("/").map(encodeURIComponent).join("/");
}
