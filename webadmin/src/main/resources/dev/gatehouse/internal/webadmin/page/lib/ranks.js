// Ranks as the page shows and sets them.

import { checkbox } from "./form.js";
import { isAtLeast } from "./session.js";
import { badge } from "./widgets.js";

export function rankBadge(rank) {
  switch (rank) {
    case "user":
      return badge("User");
    case "admin":
      return badge("Account admin", "accent");
    case "reseller_admin":
      return badge("Reseller admin", "strong");
    default:
      return badge("Damaged", "bad");
  }
}

/** The boxes that `me` may tick for a user who has `rank` now. */
export function rankFields(me, rank = "user") {
  const admin = checkbox({
    name: "admin",
    label: "Account admin",
    hint: "Owns the account's storage and manages its users.",
    checked: isAtLeast({ rank }, "admin"),
  });
  if (me.rank !== "super_admin" && rank !== "reseller_admin") return [admin];
  const reseller = checkbox({
    name: "reseller",
    label: "Reseller admin",
    hint: "Owns and manages every account.",
    checked: rank === "reseller_admin",
  });
  reseller.input.addEventListener("change", () => (admin.input.checked ||= reseller.value()));
  admin.input.addEventListener("change", () => (reseller.input.checked &&= admin.value()));
  return [admin, reseller];
}

/** Reads the values of rankFields. */
export function chosenRank({ admin, reseller }) {
  if (reseller) return "reseller_admin";
  return admin ? "admin" : "user";
}

export function rankHeaders(rank) {
  return {
    "X-Auth-User-Admin": isAtLeast({ rank }, "admin"),
    "X-Auth-User-Reseller-Admin": rank === "reseller_admin",
  };
}
