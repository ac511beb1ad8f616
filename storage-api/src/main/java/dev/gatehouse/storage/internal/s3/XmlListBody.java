package dev.gatehouse.storage.internal.s3;

import dev.gatehouse.storage.internal.http.Exchange;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.MissingResourceException;
import java.util.stream.IntStream;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;

/**
 * A request body of the one shape that S3's lists have: items with fields, beside plain options.
 *
 * @param items the text of each item's fields, by name
 */
record XmlListBody(List<Map<String, String>> items, Map<String, String> options) {
  private static final int MAX_BYTES = 4 << 20;
  private static final int MAX_SMALL_BYTES = 64 << 10;
  private static final int TAGS_PER_ITEM = 16;
  private static final int MAX_ATTRIBUTES = 3;

  /** Returns about how much memory a body of this length, or of -1, takes until it is answered. */
  static long memoryFor(long length) {
    return 4 * (length < 0 ? MAX_BYTES : Math.min(length, MAX_BYTES));
  }

  static XmlListBody read(Exchange exchange, String root, String item, int maxItems)
      throws IOException {
    // Read to its end first, because that is when the filter has checked it.
    byte[] body = exchange.request().getInputStream().readNBytes(MAX_BYTES + 1);
    if (body.length > MAX_BYTES) {
      throw new S3Refusal(400, "MaxMessageLengthExceeded", "The body is over 4 MB");
    }
    // The parser keeps every name that it meets, at twenty times its size.
    if (IntStream.range(0, body.length).filter(at -> body[at] == '<').count()
        > TAGS_PER_ITEM * (maxItems + 1L)) {
      throw S3Refusal.malformedXml(
          "The body has more tags than " + maxItems + " of <" + item + "> need");
    }
    try {
      XMLStreamReader xml = open(body, root);
      XmlListBody list = new XmlListBody(new ArrayList<>(), new HashMap<>());
      while (xml.nextTag() == XMLStreamConstants.START_ELEMENT && list.items().size() <= maxItems) {
        if (xml.getLocalName().equals(item)) {
          list.items().add(fields(xml));
        } else {
          addField(list.options(), xml);
        }
      }
      if (list.items().isEmpty() || list.items().size() > maxItems) {
        throw S3Refusal.malformedXml("The body must list 1 to " + maxItems + " of <" + item + ">");
      }
      finish(xml);
      return list;
    } catch (XMLStreamException e) {
      throw S3Refusal.malformedXml("The body is not a well-formed <" + root + ">");
    }
  }

  /** Reads the body of a bucket's setting, to its end, which is when the filter has checked it. */
  static byte[] readSmall(Exchange exchange) throws IOException {
    byte[] body = exchange.request().getInputStream().readNBytes(MAX_SMALL_BYTES + 1);
    if (body.length > MAX_SMALL_BYTES) {
      throw new S3Refusal(400, "MaxMessageLengthExceeded", "The body is over 64 KB");
    }
    return body;
  }

  /** Parses a small body that has only options. */
  static Map<String, String> readOptions(byte[] body, String root) {
    try {
      XMLStreamReader xml = open(body, root);
      Map<String, String> options = fields(xml);
      finish(xml);
      return options;
    } catch (XMLStreamException e) {
      throw S3Refusal.malformedXml("The body is not a well-formed <" + root + ">");
    }
  }

  static XMLStreamReader open(byte[] body, String root) throws XMLStreamException {
    XMLInputFactory factory = XMLInputFactory.newDefaultFactory();
    factory.setProperty("jdk.xml.elementAttributeLimit", MAX_ATTRIBUTES);
    factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
    factory.setProperty(XMLInputFactory.IS_SUPPORTING_EXTERNAL_ENTITIES, false);
    XMLStreamReader xml = factory.createXMLStreamReader(new ByteArrayInputStream(body));
    try {
      xml.nextTag();
    } catch (MissingResourceException e) {
      // The JDK lacks the message for a control character in a DTD.
      throw new XMLStreamException(e);
    }
    xml.require(XMLStreamConstants.START_ELEMENT, null, root);
    return xml;
  }

  /** Reads on after the root's end, so that what follows it is refused and not ignored. */
  static void finish(XMLStreamReader xml) throws XMLStreamException {
    while (xml.hasNext()) {
      xml.next();
    }
  }

  static String field(Map<String, String> item, String name) {
    String text = item.get(name);
    if (text == null) {
      throw S3Refusal.malformedXml("An item has no <" + name + ">");
    }
    return text;
  }

  private static Map<String, String> fields(XMLStreamReader xml) throws XMLStreamException {
    Map<String, String> fields = new HashMap<>();
    while (xml.nextTag() == XMLStreamConstants.START_ELEMENT) {
      addField(fields, xml);
    }
    return fields;
  }

  private static void addField(Map<String, String> fields, XMLStreamReader xml)
      throws XMLStreamException {
    String name = xml.getLocalName();
    if (fields.put(name, xml.getElementText()) != null) {
      throw S3Refusal.malformedXml("<" + name + "> is repeated");
    }
  }
}
