package dev.gatehouse.storage.internal.swift;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.gatehouse.Access;
import dev.gatehouse.GatehouseException;
import dev.gatehouse.Resource;
import dev.gatehouse.storage.internal.core.AclAuthorizer;
import dev.gatehouse.storage.internal.core.ContainerLifecycle;
import dev.gatehouse.storage.internal.http.Exchange;
import dev.gatehouse.storage.internal.http.HttpText;
import dev.gatehouse.storage.internal.http.StorageRefusal;
import dev.gatehouse.storage.internal.http.SwiftLimits;
import dev.gatehouse.storage.internal.large.RequestedSegment;
import dev.gatehouse.store.ObjectStore;
import dev.gatehouse.store.StoreException;
import jakarta.servlet.http.HttpServlet;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.function.BooleanSupplier;

/** Serves Swift's storage API from an object store, behind a filter set to {@code delegate}. */
public final class SwiftServlet extends HttpServlet {
  private static final String METHODS = "GET, HEAD, PUT, POST, DELETE, OPTIONS";

  private final ObjectStore store;
  private final AccountRequests accounts;
  private final ContainerRequests containers;
  private final Downloads downloads;
  private final Uploads uploads;
  private final Copies copies;
  private final BulkDeletes bulk;

  /** Asks {@code upgraded} whether the store has format 2, before it stores a large object. */
  public SwiftServlet(ObjectStore store, ContainerLifecycle lifecycle, BooleanSupplier upgraded) {
    this.store = store;
    accounts = new AccountRequests(store);
    containers = new ContainerRequests(store, lifecycle);
    downloads = new Downloads(store);
    uploads = new Uploads(store, lifecycle, new ManifestWrites(store, lifecycle, upgraded));
    bulk = new BulkDeletes(store, lifecycle);
    copies = new Copies(downloads, uploads, lifecycle);
  }

  /** Returns the JSON for {@code /info}, from which clients learn what they may use. */
  public static String capabilities() {
    ObjectNode info = JsonNodeFactory.instance.objectNode();
    ObjectNode swift = SwiftLimits.describe();
    swift.put("account_autocreate", true).put("allow_account_management", true);
    swift
        .putArray("policies")
        .addObject()
        .put("name", ContainerRequests.POLICY)
        .put("default", true);
    info.set("swift", swift);
    info.putObject("tempauth").put("account_acls", true);
    KeyHeaders.describe(info);
    info.putObject("slo")
        .put("max_manifest_segments", RequestedSegment.MAX_COUNT)
        .put("max_manifest_size", RequestedSegment.MAX_MANIFEST_BYTES)
        .put("min_segment_size", 1);
    info.putObject("bulk_delete")
        .put("max_deletes_per_request", BulkDeletes.MAX_NAMES)
        .put("max_failed_deletes", DeletionReport.MAX_FAILURES);
    return info.toString();
  }

  @Override
  protected void service(HttpServletRequest request, HttpServletResponse response)
      throws IOException {
    HttpText.sandbox(response);
    try {
      route(new Exchange(request, response), Access.of(request));
    } catch (AclAuthorizer.DeniedException denied) {
      denied.decision().send(response);
    } catch (StorageRefusal refusal) {
      refuse(refusal, response);
    } catch (GatehouseException nameTaken) {
      refuse(new StorageRefusal(409, nameTaken.getMessage()), response);
    } catch (StoreException failure) {
      refuse(StorageRefusal.of(failure, request), response);
    }
  }

  private void route(Exchange exchange, Access access) throws IOException {
    Resource resource =
        access
            .resource()
            .orElseThrow(() -> new StorageRefusal(404, "Storage is under /v1/<account>"));
    SwiftLimits.checkNames(resource);
    MissingFeatures.refuseParameters(exchange);
    ManifestWrites.checkParameter(exchange, resource);
    AclAuthorizer authorizer = new AclAuthorizer(store, access);
    if (exchange.method().equals("OPTIONS")) {
      MissingFeatures.refusePreflight(exchange);
      exchange.set("Allow", methodsOf(resource));
    } else if (exchange.parameter(BulkDeletes.PARAMETER).isPresent()) {
      bulk.deleteNamed(exchange, authorizer, resource);
    } else if (resource.container() == null) {
      routeAccount(exchange, authorizer, resource);
    } else if (resource.object() == null) {
      routeContainer(exchange, authorizer, resource);
    } else {
      routeObject(exchange, authorizer, resource);
    }
  }

  private void routeAccount(Exchange exchange, AclAuthorizer authorizer, Resource resource)
      throws IOException {
    switch (exchange.method()) {
      case "GET", "HEAD" -> accounts.read(exchange, authorizer.authorize());
      case "PUT" -> accounts.put(exchange, authorizer.authorize());
      case "POST" -> accounts.post(exchange, authorizer.authorize());
      case "DELETE" -> accounts.delete(exchange, authorizer.authorize());
      default -> throw wrongMethod(resource);
    }
  }

  private void routeContainer(Exchange exchange, AclAuthorizer authorizer, Resource resource)
      throws IOException {
    switch (exchange.method()) {
      case "GET", "HEAD" -> containers.read(exchange, authorizer.authorize());
      case "PUT" -> containers.put(exchange, authorizer.authorize());
      case "POST" -> containers.post(exchange, authorizer.authorize());
      case "DELETE" -> containers.delete(exchange, authorizer.authorize());
      default -> throw wrongMethod(resource);
    }
  }

  private void routeObject(Exchange exchange, AclAuthorizer authorizer, Resource resource)
      throws IOException {
    switch (exchange.method()) {
      case "GET" -> downloads.get(exchange, authorizer.authorizeTransfer());
      case "HEAD" -> downloads.head(exchange, authorizer.authorizeTransfer());
      case "PUT" -> {
        if (exchange.header(Copies.COPY_FROM).orElse("").isEmpty()) {
          uploads.put(exchange, authorizer.authorizeTransfer());
        } else {
          copies.pull(exchange, authorizer, resource);
        }
      }
      case "COPY" -> copies.push(exchange, authorizer, resource);
      case "POST" -> uploads.post(exchange, authorizer.authorize());
      case "DELETE" -> {
        if (ManifestWrites.asks(exchange, "delete")) {
          bulk.deleteLargeObject(exchange, authorizer, resource);
        } else {
          uploads.delete(exchange, authorizer.authorize());
        }
      }
      default -> throw wrongMethod(resource);
    }
  }

  private static String methodsOf(Resource resource) {
    return resource.object() == null ? METHODS : METHODS + ", COPY";
  }

  private static StorageRefusal wrongMethod(Resource resource) {
    String allowed = methodsOf(resource);
    return new StorageRefusal(405, "The method must be one of " + allowed).with("Allow", allowed);
  }

  private static void refuse(StorageRefusal refusal, HttpServletResponse response)
      throws IOException {
    if (response.isCommitted()) {
      // Only a broken connection can still tell the client that the body is not whole.
      throw new IOException(refusal.getMessage());
    }
    response.reset();
    HttpText.sandbox(response);
    refusal.send(response);
  }
}
