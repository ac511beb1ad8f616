package dev.gatehouse.server.internal.ldap;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Doubts a reading from which much is missing. A wrong base, filter or access rule gives a search
 * that succeeds and finds little, and a deleted user's own key does not come back.
 */
final class MassDeletion {
  private static final int ALWAYS_BELIEVED = 10;
  private static final int BELIEVED_PERCENT = 20;

  private MassDeletion() {}

  static void refuse(Set<Mark> marks, List<Item> wanted) {
    for (Mark.Kind kind : Mark.Kind.values()) {
      Set<String> gone = identities(marks.stream(), kind);
      int held = gone.size();
      gone.removeAll(identities(wanted.stream().map(Item::mark), kind));
      boolean everyUser = kind == Mark.Kind.USER && held > 0 && gone.size() == held;
      if (everyUser || isMany(gone.size(), held)) {
        throw doubt(
            "the directory no longer shows %d of %d replicated %s entries%s"
                .formatted(
                    gone.size(),
                    held,
                    kind.noun(),
                    kind == Mark.Kind.USER ? " under their names" : ""));
      }
    }
  }

  private static boolean isMany(long gone, long held) {
    return gone > ALWAYS_BELIEVED && gone * 100 > held * BELIEVED_PERCENT;
  }

  static PassFailed doubt(String sign) {
    return new PassFailed(
        sign + ", so nothing was changed; if that is right, run once with --allow-mass-deletion");
  }

  /** A new name is no deletion, except of a user, which is made anew without its own keys. */
  private static Set<String> identities(Stream<Mark> marks, Mark.Kind kind) {
    return marks
        .filter(mark -> mark.kind() == kind)
        .map(mark -> kind == Mark.Kind.USER ? mark.path() : mark.uuid() + mark.key())
        .collect(Collectors.toCollection(HashSet::new));
  }
}
