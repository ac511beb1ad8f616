package dev.gatehouse.internal.directory;

import dev.gatehouse.store.ContainerPath;
import dev.gatehouse.store.ObjectPath;
import java.util.List;
import java.util.UUID;

/**
 * Where each fact lives in the auth account. What Swauth did not have is in containers that it
 * ignores.
 */
public final class Layout {
  static final String ACCOUNT_ID_KEY = "account-id";
  static final String SWAUTH_TOKEN_KEY = "auth-token";
  static final String SERVICES = ".services";
  static final List<Character> SHARDS = "0123456789abcdef".chars().mapToObj(c -> (char) c).toList();

  private final String resellerPrefix;
  private final String authAccount;

  Layout(String resellerPrefix) {
    this.resellerPrefix = resellerPrefix;
    authAccount = resellerPrefix + ".auth";
  }

  public String authAccount() {
    return authAccount;
  }

  public ContainerPath container(String name) {
    return new ContainerPath(authAccount, name);
  }

  ContainerPath account(String name) {
    return container(Names.addressable("account", name));
  }

  ObjectPath user(UserName name) {
    return account(name.account()).object(Names.addressable("user", name.user()));
  }

  ObjectPath services(String account) {
    return account(account).object(SERVICES);
  }

  /** Maps an id back to its account's name. */
  ContainerPath accountIds() {
    return container(".account_id");
  }

  /** Returns the id of the account whose suffix is this uuid. */
  String accountId(UUID suffix) {
    return resellerPrefix + suffix;
  }

  ContainerPath uuids() {
    return container(".uuid");
  }

  ObjectPath uuid(UUID uuid) {
    return uuids().object(uuid.toString());
  }

  ContainerPath tokenShard(char digit) {
    return container(".token_" + digit);
  }

  ObjectPath token(String digest) {
    return tokenShard(digest.charAt(digest.length() - 1)).object(digest);
  }

  ContainerPath currentTokens() {
    return container(".current_token");
  }

  ObjectPath currentToken(UserName name) {
    return currentTokens().object(name.account() + "/" + name.user());
  }

  ContainerPath accessKeys() {
    return container(".access_key");
  }

  ObjectPath accessKey(String id) {
    return accessKeys().object(id);
  }

  /** Leads from a user to its access keys. */
  ContainerPath accessKeyEntries() {
    return container(".user_access_key");
  }

  ObjectPath accessKeyEntry(UserName name, String id) {
    return accessKeyEntries().object(name.account() + "/" + name.user() + "/" + id);
  }

  ContainerPath sshKeys() {
    return container(".ssh_key");
  }

  ObjectPath sshKey(UserName name, String fingerprint) {
    return sshKeys().object(name.account() + "/" + name.user() + "/" + fingerprint);
  }

  /** Marks the accounts that are being created or deleted. */
  ContainerPath pendingAccounts() {
    return container(".pending");
  }

  ContainerPath cloudCredentials() {
    return container(".cloud_credentials");
  }

  ContainerPath roles() {
    return container(".roles");
  }

  ContainerPath policies() {
    return container(".policies");
  }

  ContainerPath revokedSessions() {
    return container(".revoked");
  }

  ObjectPath signingKeys() {
    return container(".signing").object("keys");
  }

  /** Holds what replicators remember. */
  ContainerPath replicas() {
    return container(".replica");
  }

  ContainerPath journal() {
    return container(".journal");
  }

  ContainerPath leases() {
    return container(".leases");
  }

  ContainerPath keyRing() {
    return container(".key_ring");
  }

  ObjectPath format() {
    return container(".format").object("version");
  }

  public ContainerPath webAdmin() {
    return container(".webadmin");
  }
}
