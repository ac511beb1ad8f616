package dev.gatehouse.storage.internal.s3;

import dev.gatehouse.storage.internal.core.AuthorizedResource;
import dev.gatehouse.storage.internal.http.Exchange;
import dev.gatehouse.storage.internal.http.StorageRefusal;
import dev.gatehouse.store.ObjectStore;
import java.io.IOException;
import java.util.Set;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;

/**
 * S3's ACLs, as in a bucket at Amazon that has them disabled: the bucket's account has full control
 * of everything, and a request for any other grant is refused.
 */
record DisabledAcls(ObjectStore store) {
  private static final String ROOT = "AccessControlPolicy";
  private static final String FULL_CONTROL = "FULL_CONTROL";
  private static final String ENFORCED = "BucketOwnerEnforced";
  private static final String CANNED = "x-amz-acl";
  private static final String NOT_SUPPORTED = "AccessControlListNotSupported";
  private static final String OWNERSHIP = "x-amz-object-ownership";

  /** Stock clients send these by default, and they grant nothing. */
  private static final Set<String> OWNER_ONLY = Set.of("", "private", "bucket-owner-full-control");

  static boolean isHeader(String name) {
    return name.equals(CANNED) || name.equals(OWNERSHIP) || name.startsWith("x-amz-grant-");
  }

  /** Refuses a header, or its parameter in a presigned URL, that asks for more. */
  static void check(String name, String value, boolean createsBucket) {
    if (name.equals(OWNERSHIP)) {
      if (!value.equals(ENFORCED)) {
        throw S3Refusal.notImplemented("an object ownership other than " + ENFORCED);
      }
    } else if (!(name.equals(CANNED) && OWNER_ONLY.contains(value))) {
      throw refusal(createsBucket ? "InvalidBucketAclWithObjectOwnership" : NOT_SUPPORTED);
    }
  }

  static XmlReply ownershipControls() {
    return XmlReply.result("OwnershipControls").open("Rule").add("ObjectOwnership", ENFORCED);
  }

  XmlReply get(AuthorizedResource target) {
    requireObject(target);
    String account = target.resource().account();
    return BucketRequests.owner(XmlReply.result(ROOT), account)
        .open("AccessControlList")
        .open("Grant")
        .open(
            "Grantee",
            " xmlns:xsi=\"http://www.w3.org/2001/XMLSchema-instance\" xsi:type=\"CanonicalUser\"")
        .add("ID", account)
        .add("DisplayName", account)
        .close()
        .add("Permission", FULL_CONTROL);
  }

  /** Only an ACL that changes nothing succeeds. */
  void put(Exchange exchange, AuthorizedResource target) throws IOException {
    requireObject(target);
    byte[] body = XmlListBody.readSmall(exchange);
    if (body.length == 0
        ? exchange.header(CANNED).isEmpty()
        : !isOnlyFullControlOf(target.resource().account(), body)) {
      throw refusal(NOT_SUPPORTED);
    }
  }

  /** After a copy, s3cmd sends back the ACL that it has read from the source. */
  static boolean isOnlyFullControlOf(String account, byte[] body) {
    try {
      XMLStreamReader xml = XmlListBody.open(body, ROOT);
      boolean granted = false;
      while (xml.hasNext()) {
        if (xml.next() == XMLStreamConstants.START_ELEMENT) {
          granted |= xml.getLocalName().equals("Permission");
          boolean harmless =
              switch (xml.getLocalName()) {
                case "Owner", "AccessControlList", "Grant", "Grantee", "DisplayName" -> true;
                // S3cmd writes an id in lower case.
                case "ID" -> xml.getElementText().strip().equalsIgnoreCase(account);
                case "Permission" -> xml.getElementText().strip().equals(FULL_CONTROL);
                default -> false;
              };
          if (!harmless) {
            return false;
          }
        }
      }
      return granted;
    } catch (XMLStreamException e) {
      throw new S3Refusal(400, "MalformedACLError", "The body is not a well-formed <" + ROOT + ">");
    }
  }

  private void requireObject(AuthorizedResource target) {
    if (target.resource().object() != null && store.head(target.objectPath()).isEmpty()) {
      throw StorageRefusal.noObject();
    }
  }

  private static S3Refusal refusal(String code) {
    return new S3Refusal(400, code, "The bucket does not allow ACLs; use a bucket policy");
  }
}
