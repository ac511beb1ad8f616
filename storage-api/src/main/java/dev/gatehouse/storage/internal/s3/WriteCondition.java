package dev.gatehouse.storage.internal.s3;

import dev.gatehouse.storage.internal.core.AuthorizedResource;
import dev.gatehouse.storage.internal.digest.MultipartEtag;
import dev.gatehouse.storage.internal.http.Exchange;
import dev.gatehouse.storage.internal.http.ReadConditions;
import dev.gatehouse.storage.internal.http.StorageRefusal;
import dev.gatehouse.store.ObjectInfo;
import java.util.Optional;

/** What a write asks of the object that it would replace. */
record WriteCondition(Exchange exchange, boolean onlyIfAbsent, Optional<String> ifMatch) {
  static final String IF_MATCH = "If-Match";

  static WriteCondition of(Exchange exchange) {
    if (exchange.header("If-Unmodified-Since").isPresent()) {
      throw S3Refusal.notImplemented("If-Unmodified-Since on a change");
    }
    Optional<String> unwanted = exchange.header("If-None-Match");
    if (unwanted.isPresent() && !unwanted.get().equals("*")) {
      throw S3Refusal.notImplemented("an If-None-Match other than * on a change");
    }
    return new WriteCondition(exchange, unwanted.isPresent(), exchange.header(IF_MATCH));
  }

  void requireMatch(ObjectReads reads, AuthorizedResource target) {
    if (ifMatch.isPresent()) {
      ObjectInfo current = MultipartEtag.shown(reads.find(exchange, target).info());
      if (!ReadConditions.matches(ifMatch.get(), current)) {
        throw new StorageRefusal(412, "The object does not meet If-Match");
      }
    }
  }
}
