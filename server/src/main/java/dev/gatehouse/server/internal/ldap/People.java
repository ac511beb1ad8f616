package dev.gatehouse.server.internal.ldap;

import com.unboundid.ldap.sdk.DN;
import com.unboundid.ldap.sdk.Entry;
import com.unboundid.ldap.sdk.Filter;
import com.unboundid.ldap.sdk.RDN;
import dev.gatehouse.internal.directory.Rank;
import dev.gatehouse.internal.text.Text;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.UUID;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** An ordinary directory, read whole in each pass. Its people become the users of one account. */
public final class People extends Source {
  private static final String SSH_KEY = "sshPublicKey";
  private static final String ENTRY_UUID = "entryUUID";
  private static final String OBJECT_GUID = "objectGUID";
  private static final String MEMBER = "member";

  /** Which entries to read, and which attribute holds a person's user name. */
  public record Query(
      DN base, Filter people, DN groupBase, Filter groups, String nameAttribute, int pageSize) {}

  private record Reading(Map<DN, Entry> people, Map<DN, List<String>> members) {}

  private final Mark account;
  private final Query query;
  private final RankGroups ranks;
  private final boolean allowMassDeletion;

  public People(String account, Query query, RankGroups ranks, boolean allowMassDeletion) {
    this.account = Mark.ofAccount(Uuids.derive("ldap/" + account), account);
    this.query = query;
    this.ranks = ranks;
    this.allowMassDeletion = allowMassDeletion;
  }

  @Override
  String scope() {
    return account.uuid().toString();
  }

  @Override
  void replicate(Searches searches, Pass pass) {
    Reading reading = read(searches);
    List<Item> wanted = wanted(reading, pass);
    Set<Mark> marks = pass.marksOf(account.uuid());
    if (!allowMassDeletion) {
      MassDeletion.refuse(marks, wanted);
      if (reading.members().values().stream().allMatch(List::isEmpty)
          && anyHasGroups(marks, pass)) {
        throw MassDeletion.doubt("the directory no longer shows any member of any group");
      }
    }
    confirmDeletions(Reconciler.gone(marks, wanted), reading, searches);
    Reconciler.run(pass, marks, wanted);
  }

  /** Pages are no snapshot, so an entry that moves while they are read can be on none of them. */
  private void confirmDeletions(Set<Mark> gone, Reading first, Searches searches) {
    Set<UUID> missing =
        gone.stream()
            .filter(mark -> mark.kind() == Mark.Kind.USER)
            .map(Mark::uuid)
            .collect(Collectors.toCollection(HashSet::new));
    first.people().forEach((dn, person) -> missing.remove(uuidOf(dn, person)));
    if (!missing.isEmpty()
        && readPeople(searches).entrySet().stream()
            .anyMatch(person -> missing.contains(uuidOf(person.getKey(), person.getValue())))) {
      throw new PassFailed("the directory changed while it was read, so nothing was changed");
    }
  }

  private static boolean anyHasGroups(Set<Mark> marks, Pass pass) {
    return marks.stream()
        .filter(mark -> mark.kind() == Mark.Kind.USER)
        .flatMap(
            mark -> {
              pass.keepTurn();
              return pass.directory().replica().user(mark.user()).stream();
            })
        .anyMatch(user -> !user.extraGroups().isEmpty());
  }

  private Reading read(Searches searches) {
    Map<DN, Entry> people = readPeople(searches);
    Map<DN, List<String>> members = new TreeMap<>();
    searches
        .all(query.groupBase(), query.groups(), query.pageSize(), MEMBER)
        .forEach((dn, group) -> members.put(dn, searches.values(group, MEMBER)));
    return new Reading(people, members);
  }

  private Map<DN, Entry> readPeople(Searches searches) {
    return searches.all(
        query.base(),
        query.people(),
        query.pageSize(),
        query.nameAttribute(),
        ENTRY_UUID,
        OBJECT_GUID,
        SSH_KEY);
  }

  private List<Item> wanted(Reading reading, Pass pass) {
    ranks
        .named()
        .filter(group -> !reading.members().containsKey(group))
        .forEach(group -> pass.report().fault("The search for groups did not find " + group));
    Memberships memberships =
        new Memberships(reading.members(), "ldap/" + account.name() + "/", pass);
    List<Item> wanted = new ArrayList<>(List.of(new AccountItem(account)));
    reading
        .people()
        .forEach(
            (dn, person) -> {
              String name = nameOf(dn, person);
              if (name == null) {
                pass.leaveOut(dn, "it has no " + query.nameAttribute());
                return;
              }
              Mark user = account.child(Mark.Kind.USER, name, uuidOf(dn, person));
              Set<DN> groups = memberships.groupsOf(dn);
              wanted.add(
                  new UserItem(user, ranks.rankOf(groups, Rank.USER), memberships.namesOf(groups)));
              valuesOf(person, SSH_KEY)
                  .forEach(key -> SshKeyItem.of(user, key, pass).ifPresent(wanted::add));
            });
    return wanted;
  }

  /** Values have no order, so of several the one in the DN counts, or else the least. */
  private @Nullable String nameOf(DN dn, Entry person) {
    RDN rdn = dn.getRDN();
    return valuesOf(person, query.nameAttribute())
        .min(
            Comparator.comparing(
                    (String name) ->
                        rdn == null || !rdn.hasAttributeValue(query.nameAttribute(), name))
                .thenComparing(Text.UTF8_ORDER))
        .orElse(null);
  }

  private static Stream<String> valuesOf(Entry entry, String attribute) {
    return Stream.ofNullable(entry.getAttributeValues(attribute)).flatMap(Arrays::stream);
  }

  /** One person may be a user of several accounts, and each of those users needs its own uuid. */
  private UUID uuidOf(DN dn, Entry person) {
    String entry =
        valuesOf(person, ENTRY_UUID)
            .map(uuid -> uuid.toLowerCase(Locale.ROOT))
            .findFirst()
            .or(
                () ->
                    Optional.ofNullable(person.getAttributeValueBytes(OBJECT_GUID))
                        .map(HexFormat.of()::formatHex))
            .orElseGet(dn::toNormalizedString);
    return Uuids.derive(account.uuid() + "/" + entry);
  }
}
