package dev.gatehouse.storage.internal.swift;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.gatehouse.Resource;
import dev.gatehouse.storage.internal.core.AclAuthorizer;
import dev.gatehouse.storage.internal.core.AuthorizedResource;
import dev.gatehouse.storage.internal.core.ContainerIdentity;
import dev.gatehouse.storage.internal.core.ContainerLifecycle;
import dev.gatehouse.storage.internal.http.Exchange;
import dev.gatehouse.storage.internal.http.HttpText;
import dev.gatehouse.storage.internal.http.RelativeName;
import dev.gatehouse.storage.internal.http.StorageRefusal;
import dev.gatehouse.storage.internal.large.RequestedSegment;
import dev.gatehouse.storage.internal.large.Segment;
import dev.gatehouse.storage.internal.large.SegmentAccess;
import dev.gatehouse.storage.internal.large.SegmentList;
import dev.gatehouse.storage.internal.large.StaticManifest;
import dev.gatehouse.store.ObjectInfo;
import dev.gatehouse.store.ObjectStore;
import dev.gatehouse.store.Removal;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.util.List;
import java.util.Optional;

/** Deletes many objects in one request. Each is authorized, and a refusal does not stop others. */
record BulkDeletes(ObjectStore store, ContainerLifecycle lifecycle) {
  static final String PARAMETER = "bulk-delete";
  static final int MAX_NAMES = 1_000;

  /** Answers {@code ?bulk-delete}, whose body has a percent-encoded name on each line. */
  void deleteNamed(Exchange exchange, AclAuthorizer authorizer, Resource account)
      throws IOException {
    if (account.container() != null || !List.of("POST", "DELETE").contains(exchange.method())) {
      throw new StorageRefusal(400, "?bulk-delete is a POST or a DELETE of the account's own path");
    }
    if (exchange.access().identity().isEmpty()) {
      // An unauthenticated client gets one refusal, and not a thousand reads of the store.
      authorizer.authorize();
    }
    String began = ContainerIdentity.of(lifecycle.newIdentity()).timestamp();
    List<String> lines = lines(exchange);
    SegmentAccess access = new SegmentAccess(authorizer, "DELETE");
    DeletionReport report = new DeletionReport(exchange);
    for (String line : lines) {
      report.attempt(
          readable(line),
          () -> {
            String name = HttpText.unquote(line, "A name");
            AuthorizedResource target =
                access.authorize(RelativeName.resolve(account.account(), name));
            report.count(target.container().isPresent() && delete(exchange, target, began));
          });
    }
    report.send();
  }

  /** Answers {@code ?multipart-manifest=delete}. The report names segments, so it takes a read. */
  void deleteLargeObject(Exchange exchange, AclAuthorizer authorizer, Resource resource)
      throws IOException {
    authorizer.authorize("GET", resource);
    AuthorizedResource target = authorizer.authorize();
    Uploads.refuseConditions(exchange);
    ObjectInfo stored = store.head(target.objectPath()).orElseThrow(StorageRefusal::noObject);
    StaticManifest manifest =
        StaticManifest.of(stored)
            .orElseThrow(() -> new StorageRefusal(400, "The object is not a static large object"));
    DeletionReport report = new DeletionReport(exchange);
    Tree tree = new Tree(authorizer, report, manifest.segments());
    report.attempt(RelativeName.of(resource), () -> tree.delete(target, stored, manifest.depth()));
    report.send();
  }

  /** A manifest with all that it names. */
  private final class Tree {
    private final AclAuthorizer authorizer;
    private final SegmentAccess access;
    private final DeletionReport report;
    private int unvisited;

    Tree(AclAuthorizer authorizer, DeletionReport report, int segments) {
      this.authorizer = authorizer;
      this.access = new SegmentAccess(authorizer, "DELETE");
      this.report = report;
      this.unvisited = segments;
    }

    /** The manifest stays while any of its segments does, so that a repeat can find them. */
    void delete(AuthorizedResource target, ObjectInfo stored, int depth) throws IOException {
      int failures = report.failures();
      for (Segment segment : new SegmentList(store, target.objectPath(), stored)) {
        if (--unvisited < 0) {
          throw new StorageRefusal(409, "A nested manifest has changed");
        }
        report.attempt(RelativeName.of(segment.resource()), () -> delete(segment, depth));
      }
      if (report.failures() == failures) {
        report.count(lifecycle.deleteObject(target));
      }
    }

    private void delete(Segment segment, int parentDepth) throws IOException {
      if (segment.nested()) {
        authorizer.authorize("GET", segment.resource());
      }
      AuthorizedResource target = access.authorize(segment.resource());
      Optional<ObjectInfo> stored =
          segment.nested() ? store.head(target.objectPath()) : Optional.empty();
      Optional<StaticManifest> nested =
          stored.flatMap(StaticManifest::of).filter(it -> it.depth() < parentDepth);
      if (nested.isPresent()) {
        delete(target, stored.orElseThrow(), nested.get().depth());
      } else {
        report.count(lifecycle.deleteObject(target));
      }
    }
  }

  private boolean delete(Exchange exchange, AuthorizedResource target, String began) {
    // A client can hold back the end of its body until the account is another tenant's.
    if (target.containerIdentity().timestamp().compareTo(began) > 0) {
      throw new StorageRefusal(409, "The container was created after the request began");
    }
    if (target.resource().object() != null) {
      return lifecycle.deleteObject(target);
    }
    Removal removal = lifecycle.delete(exchange.access(), target.containerPath());
    if (removal == Removal.NOT_EMPTY) {
      throw new StorageRefusal(409, "The container still holds objects");
    }
    return removal == Removal.DELETED;
  }

  private static List<String> lines(Exchange exchange) {
    String text;
    try {
      byte[] body = BufferedBody.read(exchange, RequestedSegment.MAX_MANIFEST_BYTES, "The list");
      text = UTF_8.newDecoder().decode(ByteBuffer.wrap(body)).toString();
    } catch (CharacterCodingException e) {
      throw new StorageRefusal(400, "The list is not valid UTF-8");
    } catch (IOException e) {
      throw new StorageRefusal(400, "The list was cut short, and nothing was deleted");
    }
    if (text.indexOf('\0') >= 0) {
      throw new StorageRefusal(400, "The list is not text in UTF-8");
    }
    List<String> lines =
        (text.startsWith("\ufeff") ? text.substring(1) : text)
            .lines()
            .map(String::trim)
            .filter(line -> !line.isEmpty())
            .limit(MAX_NAMES + 1)
            .toList();
    if (lines.size() > MAX_NAMES) {
      throw new StorageRefusal(413, "The list has over " + MAX_NAMES + " names");
    }
    if (lines.isEmpty()) {
      throw new StorageRefusal(400, "The list has no name");
    }
    return lines;
  }

  private static String readable(String line) {
    try {
      return HttpText.unquote(line, "A name");
    } catch (StorageRefusal notUtf8) {
      return line;
    }
  }
}
