package dev.gatehouse.storage.internal.s3;

import static dev.gatehouse.testkit.S3Key.elements;
import static dev.gatehouse.testkit.S3Key.error;
import static org.assertj.core.api.Assertions.assertThat;

import dev.gatehouse.storage.internal.StorageApiFixture;
import dev.gatehouse.testkit.Http;
import dev.gatehouse.testkit.S3Key;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class DisabledAclsTest extends StorageApiFixture {
  private static final String REFUSED = "400 AccessControlListNotSupported";

  private S3Key key;

  @BeforeEach
  void makeKey() {
    key = S3Key.create(server.admin("POST", account + "/owner/.keys"), server.http(), server.clock);
    owner.upload("/c/k", "hello");
  }

  @Test
  void theAccountHasFullControlAndOnlyThatCanBeSet() {
    for (String path : List.of("/c?acl", "/c/k?acl")) {
      Http.Response acl = key.send("GET", path).expect(200);
      assertThat(elements(acl, "ID")).containsExactly(owner.accountId(), owner.accountId());
      assertThat(elements(acl, "Permission")).containsExactly("FULL_CONTROL");
      key.request("PUT", path).body(acl.text()).send().expect(200);
      key.request("PUT", path).header("x-amz-acl", "private").send().expect(200);
      for (String wider :
          List.of(acl.text().replace(account, "other"), acl.text().replace("ID>", "URI>"))) {
        assertThat(error(key.request("PUT", path).body(wider).send())).isEqualTo(REFUSED);
      }
      assertThat(error(key.request("PUT", path).body("<x/>").send()))
          .isEqualTo("400 MalformedACLError");
    }
    assertThat(owner.read("/c/k")).isEqualTo("hello");
    assertThat(error(key.send("GET", "/c/none?acl"))).isEqualTo("404 NoSuchKey");
    assertThat(elements(key.send("GET", "/c?ownershipControls"), "ObjectOwnership"))
        .containsExactly("BucketOwnerEnforced");
  }

  @Test
  void aWriteThatGrantsAnythingIsRefusedAndChangesNothing() {
    assertThat(
            List.of(
                key.request("PUT", "/c/k").header("x-amz-acl", "public-read").send(),
                key.request("PUT", "/c/k").header("x-amz-grant-read", "id=x").send(),
                key.request("PUT", "/c/k?x-amz-acl=public-read").presigned(60).send(),
                key.request("PUT", "/c?acl").header("x-amz-acl", "public-read").send()))
        .allSatisfy(reply -> assertThat(error(reply)).isEqualTo(REFUSED));
    assertThat(owner.read("/c/k")).isEqualTo("hello");
    assertThat(error(key.request("PUT", "/new").header("x-amz-acl", "public-read").send()))
        .isEqualTo("400 InvalidBucketAclWithObjectOwnership");
    owner.head("/new").expect(404);
  }

  @Test
  void withoutBucketNamesAnUnsignedRequestStaysTheApplications() {
    assertThat(server.http().get("/c/k").send().expect(401).text()).contains("X-Auth-Token");
  }
}
