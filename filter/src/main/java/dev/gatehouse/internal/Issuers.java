package dev.gatehouse.internal;

import dev.gatehouse.Access;
import dev.gatehouse.internal.directory.CloudCredentials;
import dev.gatehouse.internal.macaroon.Macaroons;
import org.jspecify.annotations.Nullable;

/**
 * What a servlet's {@link Access} can give out beside decisions.
 *
 * @param macaroons null on a node without a store, as is {@code cloud}
 */
record Issuers(
    SignedLocators locators, @Nullable Macaroons macaroons, @Nullable CloudCredentials cloud) {}
