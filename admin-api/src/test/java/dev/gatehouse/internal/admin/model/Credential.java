package dev.gatehouse.internal.admin.model;

import dev.gatehouse.testkit.Http;
import dev.gatehouse.testkit.S3Key;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What a client holds, and what the model knows of the things that end it. */
final class Credential {
  enum Scheme {
    TOKEN,
    S3_V4,
    STS,
    HTTP_SIGNATURE,
    JWT,
    MACAROON,
    LOCATOR,
    APP_PASSWORD,
    APP_TOKEN,
    APP_JWT,
    BROWSER,
    BASIC,
    KEYSTONE,
    OAUTH;

    boolean isS3() {
      return this == S3_V4 || this == STS;
    }

    /** Whether it outlives a new key, a new rank and a log-out. */
    boolean isLasting() {
      return this == S3_V4 || this == HTTP_SIGNATURE || this == APP_PASSWORD;
    }

    boolean isToken() {
      return this == TOKEN || this == APP_TOKEN || this == KEYSTONE;
    }
  }

  /** Puts the credential on a request. */
  interface Presenter {
    Http.Request present(Http node, Model.Ask ask);
  }

  final Scheme scheme;
  final Model.Person owner;
  final long step;

  /** Its own text, or the id by which it is deleted. */
  final String handle;

  final Presenter presenter;

  /** The states of its user for which it may have been issued. */
  List<Model.User> issuedTo = List.of();

  /**
   * Shared by a JWT and its refreshes, a token and its locators, and a key and its temporary keys.
   */
  Fact<Boolean> revoked = new Fact<>(false);

  Instant expires = Instant.MAX;

  /** When each key that may have signed it retires. */
  List<Fact<Instant>> signedBy = List.of(new Fact<>(Instant.MAX));

  /** The role that it is limited to, and the identities that this may have had. */
  Model.@Nullable RoleSlot role;

  List<Model.Role> assumed = List.of();

  /** The app password with which it was got, and with which it ends. */
  @Nullable Credential source;

  @Nullable S3Key accessKey;
  @Nullable String secret;
  int refusals;

  Credential(Scheme scheme, Model.Person owner, long step, String handle, Presenter presenter) {
    this.scheme = scheme;
    this.owner = owner;
    this.step = step;
    this.handle = handle;
    this.presenter = presenter;
  }

  boolean belongsTo(Model.User user, Model.User issued) {
    if (scheme == Scheme.BASIC) {
      return user.opensWith(handle);
    }
    return user.exists()
        && user.identity() == issued.identity()
        && (scheme.isLasting() || user.generation() == issued.generation());
  }

  @Override
  public String toString() {
    return scheme + "#" + step + " of " + owner;
  }
}
