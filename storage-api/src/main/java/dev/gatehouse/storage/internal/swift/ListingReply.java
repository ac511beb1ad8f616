package dev.gatehouse.storage.internal.swift;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.gatehouse.Resource;
import dev.gatehouse.storage.internal.core.ListingQuery;
import dev.gatehouse.storage.internal.core.ListingQuery.Entry;
import dev.gatehouse.storage.internal.core.ParallelLookups;
import dev.gatehouse.storage.internal.http.Exchange;
import dev.gatehouse.storage.internal.http.StorageRefusal;
import dev.gatehouse.store.Page;
import java.io.IOException;
import java.io.OutputStream;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.function.Predicate;

/** Answers a {@code GET} or {@code HEAD} of an account or a container, in text, JSON or XML. */
final class ListingReply {
  private static final int DESCRIBED_AT_ONCE = 256;

  private ListingReply() {}

  /**
   * Has {@code details} add the fields that follow an entry's name.
   *
   * @param callsStore says for which entries it does so, and is better run on several threads
   */
  static <T> void send(
      Exchange exchange,
      Resource listed,
      Function<ListingQuery, List<Entry<T>>> source,
      Predicate<T> callsStore,
      BiConsumer<T, ObjectNode> details)
      throws IOException {
    ReplyFormat format =
        ReplyFormat.accepted(exchange)
            .orElseThrow(() -> new StorageRefusal(406, "A listing is text, JSON or XML"));
    exchange.set("Content-Type", format.contentType());
    exchange.set("Accept-Ranges", "bytes");
    if (exchange.parameter("format").isEmpty()) {
      exchange.response().addHeader("Vary", "Accept");
    }
    Iterator<Entry<T>> entries =
        exchange.isHead() ? Collections.emptyIterator() : entries(exchange, listed, source);
    if (exchange.isHead() || (format == ReplyFormat.TEXT && !entries.hasNext())) {
      exchange.status(204);
      return;
    }
    OutputStream out = exchange.response().getOutputStream();
    // The end is not written after a failure, which would pass half a listing off as whole.
    switch (format) {
      case TEXT -> {
        while (entries.hasNext()) {
          write(out, entries.next().name() + "\n");
        }
      }
      case JSON -> {
        write(out, "[");
        Iterator<ObjectNode> described = described(entries, callsStore, details);
        for (String comma = ""; described.hasNext(); comma = ",") {
          write(out, comma + described.next());
        }
        write(out, "]");
      }
      case XML, TEXT_XML -> writeXml(listed, described(entries, callsStore, details), out);
    }
  }

  private static <T> Iterator<ObjectNode> described(
      Iterator<Entry<T>> entries, Predicate<T> callsStore, BiConsumer<T, ObjectNode> details) {
    return new Iterator<>() {
      private Iterator<ObjectNode> batch = Collections.emptyIterator();

      @Override
      public boolean hasNext() {
        return batch.hasNext() || entries.hasNext();
      }

      @Override
      public ObjectNode next() {
        if (!batch.hasNext()) {
          List<Entry<T>> next = new ArrayList<>();
          while (next.size() < DESCRIBED_AT_ONCE && entries.hasNext()) {
            next.add(entries.next());
          }
          Predicate<Entry<T>> slow = it -> it.item() != null && callsStore.test(it.item());
          batch = ParallelLookups.map(next, slow, entry -> fields(entry, details)).iterator();
        }
        return batch.next();
      }
    };
  }

  private static void writeXml(Resource listed, Iterator<ObjectNode> entries, OutputStream out)
      throws IOException {
    String container = listed.container();
    String root = container == null ? "account" : "container";
    String item = container == null ? "container" : "object";
    write(out, "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n");
    write(out, named(root, container == null ? listed.account() : container));
    while (entries.hasNext()) {
      ObjectNode entry = entries.next();
      if (entry.has("subdir")) {
        String folder = entry.path("subdir").asText();
        String name = container == null ? "" : ReplyFormat.element("name", folder);
        write(out, named("subdir", folder) + name + "</subdir>");
      } else {
        StringBuilder xml = new StringBuilder("<" + item + ">");
        entry
            .properties()
            .forEach(it -> xml.append(ReplyFormat.element(it.getKey(), it.getValue().asText())));
        write(out, xml + "</" + item + ">");
      }
    }
    write(out, "</" + root + ">");
  }

  private static String named(String element, String name) {
    return "<" + element + " name=\"" + ReplyFormat.escape(name) + "\">";
  }

  private static <T> ObjectNode fields(Entry<T> entry, BiConsumer<T, ObjectNode> details) {
    T item = entry.item();
    ObjectNode fields =
        ReplyFormat.MAPPER.createObjectNode().put(item == null ? "subdir" : "name", entry.name());
    if (item != null) {
      details.accept(item, fields);
    }
    return fields;
  }

  private static void write(OutputStream out, String text) throws IOException {
    out.write(text.getBytes(UTF_8));
  }

  private static <T> Iterator<Entry<T>> entries(
      Exchange exchange, Resource listed, Function<ListingQuery, List<Entry<T>>> source) {
    // As in Swift, path replaces prefix and delimiter, and means nothing to an account.
    Optional<String> path = exchange.parameter("path").filter(any -> listed.container() != null);
    ListingQuery query =
        new ListingQuery(
            path.map(ListingReply::folder).or(() -> exchange.parameter("prefix")).orElse(""),
            path.isPresent() ? "/" : exchange.parameter("delimiter").orElse(""),
            exchange.parameter("marker").orElse(""),
            exchange.parameter("end_marker").orElse(""),
            limit(exchange.parameter("limit").orElse("")),
            path.isPresent());
    return exchange.parameter("reverse").filter(Exchange::isTrue).isPresent()
        ? new ReversedListing<>(query, source)
        : query.inPages(source);
  }

  private static String folder(String path) {
    int end = path.length();
    while (end > 0 && path.charAt(end - 1) == '/') {
      end--;
    }
    return path.isEmpty() ? "" : path.substring(0, end) + "/";
  }

  /** Swift ignores a limit that is not a number. */
  private static int limit(String text) {
    if (!text.matches("[0-9]+")) {
      return Page.MAX_LIMIT;
    }
    if (new BigInteger(text).compareTo(BigInteger.valueOf(Page.MAX_LIMIT)) > 0) {
      throw new StorageRefusal(412, "The limit is over " + Page.MAX_LIMIT);
    }
    return Integer.parseInt(text);
  }
}
