package dev.gatehouse.ldap.internal.source;

import com.unboundid.ldap.sdk.DN;
import com.unboundid.ldap.sdk.Entry;
import com.unboundid.ldap.sdk.RDN;
import dev.gatehouse.internal.identity.AdminLevel;
import dev.gatehouse.internal.text.Text;
import dev.gatehouse.ldap.internal.client.BindServer;
import dev.gatehouse.ldap.internal.client.LdapSearcher;
import dev.gatehouse.ldap.internal.client.SyncException;
import dev.gatehouse.ldap.internal.sync.BindState;
import dev.gatehouse.ldap.internal.sync.DesiredAccount;
import dev.gatehouse.ldap.internal.sync.DesiredObject;
import dev.gatehouse.ldap.internal.sync.DesiredSshKey;
import dev.gatehouse.ldap.internal.sync.DesiredUser;
import dev.gatehouse.ldap.internal.sync.Marker;
import dev.gatehouse.ldap.internal.sync.MassDeletionGuard;
import dev.gatehouse.ldap.internal.sync.Reconciler;
import dev.gatehouse.ldap.internal.sync.SyncRun;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.UUID;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * An ordinary directory, read whole in each sync run. Its people become the users of one account.
 */
public final class DirectorySource implements SyncSource {
  private static final List<String> SSH_KEYS = List.of("sshPublicKey", "ipaSshPubKey");
  private static final String MEMBER = "member";

  /** Which entries to read, and which attribute holds a person's user name. */
  public record Query(
      String base,
      String people,
      String groupBase,
      String groups,
      String nameAttribute,
      int pageSize) {}

  private record Entries(
      Map<DN, Entry> people, Map<DN, List<String>> members, boolean listsMembers) {}

  private final Marker account;
  private final Query query;
  private final AdminGroups adminGroups;
  private final boolean allowMassDeletion;

  /** Where nodes check the users' passwords, if they do. */
  private final @Nullable BindServer passwords;

  public DirectorySource(
      String account,
      Query query,
      AdminGroups adminGroups,
      boolean allowMassDeletion,
      @Nullable BindServer passwords) {
    this.account = Marker.ofAccount(People.accountUuid(account), account);
    this.query = query;
    this.adminGroups = adminGroups;
    this.allowMassDeletion = allowMassDeletion;
    this.passwords = passwords;
  }

  @Override
  public String scope() {
    return account.uuid().toString();
  }

  @Override
  public void replicate(LdapSearcher searcher, SyncRun run) {
    Entries entries = read(searcher);
    Set<EntryStatus> leftOut =
        run.canSuspend()
            ? Set.of(EntryStatus.NOT_A_PERSON)
            : Set.of(EntryStatus.NOT_A_PERSON, EntryStatus.DISABLED);
    List<DesiredObject> wanted = wanted(entries, leftOut, run);
    Set<Marker> markers = run.markersOf(account.uuid());
    if (!allowMassDeletion) {
      refuseMassDeletion(markers, wanted, entries, leftOut, run);
    }
    confirmDeletions(Reconciler.gone(markers, wanted), entries, searcher);
    Map<UUID, String> dns = new HashMap<>();
    entries.people().forEach((dn, person) -> dns.put(uuidOf(dn, person), person.getDN()));
    new BindState(run.syncState()).update(run, passwords, dns);
    Reconciler.reconcile(run, markers, wanted);
  }

  /** Pages are no snapshot, so an entry that moves while they are read can be on none of them. */
  private void confirmDeletions(Set<Marker> gone, Entries first, LdapSearcher searcher) {
    Set<UUID> missing =
        gone.stream()
            .filter(marker -> marker.kind() == Marker.Kind.USER)
            .map(Marker::uuid)
            .collect(Collectors.toCollection(HashSet::new));
    first.people().forEach((dn, person) -> missing.remove(uuidOf(dn, person)));
    if (!missing.isEmpty()
        && readPeople(searcher).entrySet().stream()
            .anyMatch(person -> missing.contains(uuidOf(person.getKey(), person.getValue())))) {
      throw new SyncException("the directory changed while it was read, so nothing was changed");
    }
  }

  /** Entries that are left out do not count as missing, however many they are. */
  private void refuseMassDeletion(
      Set<Marker> markers,
      List<DesiredObject> wanted,
      Entries entries,
      Set<EntryStatus> leftOut,
      SyncRun run) {
    Set<UUID> excluded =
        entries.people().entrySet().stream()
            .filter(person -> leftOut.contains(EntryStatus.of(person.getValue())))
            .map(person -> uuidOf(person.getKey(), person.getValue()))
            .collect(Collectors.toSet());
    Set<Marker> others =
        markers.stream()
            .filter(marker -> !excluded.contains(marker.uuid()))
            .collect(Collectors.toSet());
    MassDeletionGuard.refuse(others, wanted);
    if (!entries.listsMembers() && anyLosesAGroup(others, wanted, run)) {
      throw MassDeletionGuard.refusal("the directory no longer shows any member of any group");
    }
  }

  /** With no member listed, what is still wanted is the primary groups. */
  private static boolean anyLosesAGroup(
      Set<Marker> markers, List<DesiredObject> wanted, SyncRun run) {
    Set<String> left =
        wanted.stream()
            .flatMap(
                object ->
                    object instanceof DesiredUser user ? user.groups().stream() : Stream.empty())
            .collect(Collectors.toSet());
    return markers.stream()
        .filter(marker -> marker.kind() == Marker.Kind.USER)
        .flatMap(run::groupsOf)
        .anyMatch(group -> !left.contains(group));
  }

  private Entries read(LdapSearcher searcher) {
    Map<DN, Entry> people = readPeople(searcher);
    Map<DN, Entry> groups =
        searcher.all(
            query.groupBase(), query.groups(), query.pageSize(), MEMBER, PrimaryGroups.SID);
    Map<DN, List<String>> members = new TreeMap<>();
    groups.forEach((dn, group) -> members.put(dn, new ArrayList<>(searcher.values(group, MEMBER))));
    boolean listsMembers = !members.values().stream().allMatch(List::isEmpty);
    PrimaryGroups primary = new PrimaryGroups(groups);
    people.forEach(
        (dn, person) ->
            primary.of(person).map(members::get).ifPresent(list -> list.add(dn.toString())));
    return new Entries(people, members, listsMembers);
  }

  private Map<DN, Entry> readPeople(LdapSearcher searcher) {
    List<String> attributes = new ArrayList<>(People.IDENTITY_AND_STATUS);
    attributes.addAll(People.PASSWORD_CHANGED);
    attributes.addAll(SSH_KEYS);
    attributes.addAll(List.of(query.nameAttribute(), PrimaryGroups.SID, PrimaryGroups.GROUP_ID));
    return searcher.all(
        query.base(), query.people(), query.pageSize(), attributes.toArray(String[]::new));
  }

  private List<DesiredObject> wanted(Entries entries, Set<EntryStatus> leftOut, SyncRun run) {
    adminGroups
        .named()
        .filter(group -> !entries.members().containsKey(group))
        .forEach(group -> run.report().error("The search for groups did not find " + group));
    long unknown =
        entries.people().values().stream()
            .map(EntryStatus::of)
            .filter(EntryStatus.UNKNOWN::equals)
            .count();
    if (unknown > 0) {
      run.report()
          .error(
              "Cannot tell whether "
                  + unknown
                  + " of the people are disabled; let the bind user read userAccountControl");
    }
    Memberships memberships =
        new Memberships(entries.members(), "ldap/" + account.name() + "/", run);
    List<DesiredObject> wanted = new ArrayList<>(List.of(new DesiredAccount(account)));
    // They come last, so that an enabled namesake is the first to get the name.
    List<DesiredObject> ofDisabled = new ArrayList<>();
    entries
        .people()
        .forEach(
            (dn, person) -> {
              EntryStatus status = EntryStatus.of(person);
              if (leftOut.contains(status)) {
                return;
              }
              String name = nameOf(dn, person);
              if (name == null) {
                run.leaveOut(dn, "it has no " + query.nameAttribute());
                return;
              }
              Marker user = account.child(Marker.Kind.USER, name, uuidOf(dn, person));
              Set<DN> groups = memberships.groupsOf(dn);
              boolean disabled = status == EntryStatus.DISABLED;
              List<DesiredObject> objects = disabled ? ofDisabled : wanted;
              objects.add(
                  new DesiredUser(
                      user,
                      adminGroups.adminLevelOf(groups, AdminLevel.USER),
                      memberships.namesOf(groups),
                      disabled,
                      passwords == null ? null : People.authOf(user.uuid(), person)));
              SSH_KEYS.stream()
                  .flatMap(attribute -> valuesOf(person, attribute))
                  .forEach(key -> DesiredSshKey.of(user, key, run).ifPresent(objects::add));
            });
    wanted.addAll(ofDisabled);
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

  private UUID uuidOf(DN dn, Entry person) {
    return People.uuidOf(account.name(), dn, person);
  }
}
