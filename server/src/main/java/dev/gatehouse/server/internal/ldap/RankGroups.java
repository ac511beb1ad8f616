package dev.gatehouse.server.internal.ldap;

import com.unboundid.ldap.sdk.DN;
import dev.gatehouse.internal.directory.Rank;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The groups whose members have a rank. The operator names them by DN, so no name can pose as one.
 */
public record RankGroups(@Nullable DN admins, @Nullable DN resellerAdmins) {
  Rank rankOf(Set<DN> groups, Rank otherwise) {
    if (resellerAdmins != null && groups.contains(resellerAdmins)) {
      return Rank.RESELLER_ADMIN;
    }
    return admins != null && groups.contains(admins) ? Rank.ADMIN : otherwise;
  }

  Stream<DN> named() {
    return Stream.concat(Stream.ofNullable(admins), Stream.ofNullable(resellerAdmins));
  }
}
