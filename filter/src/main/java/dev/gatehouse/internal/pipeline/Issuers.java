package dev.gatehouse.internal.pipeline;

import dev.gatehouse.Access;
import dev.gatehouse.internal.authz.bucket.BucketStore;
import dev.gatehouse.internal.credential.cloud.CloudCredentials;
import dev.gatehouse.internal.credential.locator.SignedLocators;
import dev.gatehouse.internal.credential.macaroon.Macaroons;
import dev.gatehouse.internal.credential.tempurl.StorageKeyAdmin;
import org.jspecify.annotations.Nullable;

/**
 * What a servlet's {@link Access} can give out beside decisions.
 *
 * @param macaroons null on a node without a store, as are {@code cloud} and {@code keys}
 * @param buckets null also without {@code bucket_names}
 */
public record Issuers(
    SignedLocators locators,
    @Nullable Macaroons macaroons,
    @Nullable CloudCredentials cloud,
    @Nullable StorageKeyAdmin keys,
    @Nullable BucketStore buckets) {}
