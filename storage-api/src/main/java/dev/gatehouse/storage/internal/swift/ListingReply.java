package dev.gatehouse.storage.internal.swift;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.gatehouse.Resource;
import dev.gatehouse.storage.internal.core.ListingQuery;
import dev.gatehouse.storage.internal.core.ListingQuery.Entry;
import dev.gatehouse.storage.internal.http.Exchange;
import dev.gatehouse.storage.internal.http.StorageRefusal;
import dev.gatehouse.store.Page;
import java.io.IOException;
import java.io.OutputStream;
import java.math.BigInteger;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Function;

/** Answers a {@code GET} or {@code HEAD} of an account or a container, in text, JSON or XML. */
final class ListingReply {
  private ListingReply() {}

  /** Has {@code details} add the fields that follow an entry's name. */
  static <T> void send(
      Exchange exchange,
      Resource listed,
      Function<ListingQuery, List<Entry<T>>> source,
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
        for (String comma = ""; entries.hasNext(); comma = ",") {
          write(out, comma + fields(entries.next(), details));
        }
        write(out, "]");
      }
      case XML, TEXT_XML -> writeXml(listed, entries, details, out);
    }
  }

  private static <T> void writeXml(
      Resource listed,
      Iterator<Entry<T>> entries,
      BiConsumer<T, ObjectNode> details,
      OutputStream out)
      throws IOException {
    String container = listed.container();
    String root = container == null ? "account" : "container";
    String item = container == null ? "container" : "object";
    write(out, "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n");
    write(out, named(root, container == null ? listed.account() : container));
    while (entries.hasNext()) {
      Entry<T> entry = entries.next();
      if (entry.item() == null) {
        String name = container == null ? "" : ReplyFormat.element("name", entry.name());
        write(out, named("subdir", entry.name()) + name + "</subdir>");
      } else {
        StringBuilder xml = new StringBuilder("<" + item + ">");
        fields(entry, details)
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
