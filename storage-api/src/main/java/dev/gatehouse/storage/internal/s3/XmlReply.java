package dev.gatehouse.storage.internal.s3;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.gatehouse.storage.internal.digest.Checksum;
import dev.gatehouse.storage.internal.digest.MultipartEtag;
import dev.gatehouse.storage.internal.http.HttpText;
import dev.gatehouse.store.ObjectInfo;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/** A reply in XML, under construction. */
final class XmlReply {
  private static final String DECLARATION = "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n";
  private static final int BLOCK_CHARS = 8192;
  private static final DateTimeFormatter TIME =
      DateTimeFormatter.ofPattern("uuuu-MM-dd'T'HH:mm:ss'.000Z'", Locale.ROOT)
          .withZone(ZoneOffset.UTC);

  private final StringBuilder text = new StringBuilder();
  private final List<byte[]> blocks = new ArrayList<>();
  private boolean begun;
  private final Deque<String> open = new ArrayDeque<>();

  private XmlReply(String root, String attributes) {
    text.append('<').append(root).append(attributes).append('>');
    open.push(root);
  }

  static XmlReply result(String root) {
    return new XmlReply(root, " xmlns=\"http://s3.amazonaws.com/doc/2006-03-01/\"");
  }

  static XmlReply error() {
    return new XmlReply("Error", "");
  }

  static String quoted(String etag) {
    return '"' + etag + '"';
  }

  /** Starts the reply, or adds a space to it, so that a client goes on waiting for the rest. */
  static void keepAlive(HttpServletResponse response) throws IOException {
    begin(response);
    response.getOutputStream().write(' ');
    response.flushBuffer();
  }

  XmlReply open(String element) {
    return open(element, "");
  }

  /** The attributes are written as they are. */
  XmlReply open(String element, String attributes) {
    text.append('<').append(element).append(attributes).append('>');
    open.push(element);
    return this;
  }

  XmlReply close() {
    text.append("</").append(open.pop()).append('>');
    // One growing buffer, and its copies, would take several times the size of a long reply.
    if (text.length() > BLOCK_CHARS) {
      endBlock();
    }
    return this;
  }

  XmlReply add(String element, Object value) {
    return open(element).text(value.toString()).close();
  }

  /** Adds a time to the second, as {@code Last-Modified} gives it. */
  XmlReply addTime(String element, Instant time) {
    return add(element, TIME.format(HttpText.roundUp(time)));
  }

  XmlReply addVersion(ObjectInfo object) {
    return addTime("LastModified", object.lastModified())
        .add("ETag", quoted(MultipartEtag.shown(object).etag()));
  }

  XmlReply addChecksum(Optional<Checksum> checksum) {
    return checksum.map(it -> add(it.algorithm().element(), it.value())).orElse(this);
  }

  XmlReply addChecksumAndType(Optional<Checksum> checksum) {
    return checksum.map(it -> addChecksum(checksum).add("ChecksumType", it.type())).orElse(this);
  }

  private XmlReply text(String value) {
    for (int i = 0; i < value.length(); i++) {
      char c = value.charAt(i);
      if (c < ' ' || c == '&' || c == '<' || c == '>' || c >= 0xFFFE) {
        text.append("&#").append((int) c).append(';');
      } else {
        text.append(c);
      }
    }
    return this;
  }

  /** Leaves a short reply uncommitted, so that the filter can still report an error in the body. */
  void send(HttpServletResponse response) throws IOException {
    while (!open.isEmpty()) {
      close();
    }
    sendSoFar(response);
  }

  /** Sends what has been added since the last call, and frees its memory. */
  void sendSoFar(HttpServletResponse response) throws IOException {
    if (!begun) {
      begin(response);
      begun = true;
    }
    endBlock();
    for (byte[] block : blocks) {
      response.getOutputStream().write(block);
    }
    blocks.clear();
  }

  private void endBlock() {
    blocks.add(text.toString().getBytes(UTF_8));
    text.setLength(0);
  }

  private static void begin(HttpServletResponse response) throws IOException {
    if (!response.isCommitted()) {
      response.setContentType("application/xml");
      response.getOutputStream().write(DECLARATION.getBytes(UTF_8));
    }
  }
}
