package dev.gatehouse.internal.s3;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.gatehouse.internal.http.Reply;
import java.util.regex.Pattern;

/** Writes the small documents of AWS's replies. */
final class Xml {
  private static final Pattern NOT_XML = Pattern.compile("[\\p{Cc}\\x{FFFE}\\x{FFFF}&&[^\\n]]");

  private Xml() {}

  /** Returns an element that holds text, which stays text whatever is in it. */
  static String text(String element, String text) {
    return parent(
        element,
        NOT_XML
            .matcher(text)
            .replaceAll("?")
            .replace("&", "&amp;")
            .replace("<", "&lt;")
            .replace(">", "&gt;"));
  }

  static String parent(String element, String... children) {
    return "<" + element + ">" + String.join("", children) + "</" + element + ">";
  }

  static Reply reply(int status, String contentType, String root) {
    byte[] document = ("<?xml version=\"1.0\" encoding=\"UTF-8\"?>" + root).getBytes(UTF_8);
    Reply reply = Reply.bytes(status, contentType, document);
    return status == 503 ? reply.with("Retry-After", "2") : reply;
  }
}
