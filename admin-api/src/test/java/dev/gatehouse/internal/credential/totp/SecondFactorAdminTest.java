package dev.gatehouse.internal.credential.totp;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.google.zxing.BinaryBitmap;
import com.google.zxing.ChecksumException;
import com.google.zxing.DecodeHintType;
import com.google.zxing.FormatException;
import com.google.zxing.NotFoundException;
import com.google.zxing.RGBLuminanceSource;
import com.google.zxing.common.HybridBinarizer;
import com.google.zxing.qrcode.QRCodeReader;
import dev.gatehouse.internal.accounts.secondfactor.Totp;
import dev.gatehouse.internal.admin.fixture.TestNode;
import dev.gatehouse.internal.identity.AdminLevel;
import dev.gatehouse.testkit.Http;
import java.util.Arrays;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;

class SecondFactorAdminTest extends SecondFactorFixture {
  private static final int PIXELS = 4;

  private String factor() {
    return path + "/.second-factor";
  }

  private boolean isEnrolled() {
    return node.admin("GET", factor()).send().expect(200).json().path("enrolled").asBoolean();
  }

  @Test
  void theQrCodeHoldsTheSecret() throws Exception {
    JsonNode proposed = asUser("POST", factor()).send().expect(200).json();

    assertThat(decode(proposed.path("qr_code")))
        .isEqualTo(proposed.path("uri").asText())
        .isEqualTo(
            "otpauth://totp/%s?secret=%s&issuer=%s",
            name, proposed.path("secret").asText(), account);
  }

  private static String decode(JsonNode picture)
      throws NotFoundException, ChecksumException, FormatException {
    int side = picture.path("size").asInt() * PIXELS;
    int[] pixels = new int[side * side];
    Arrays.fill(pixels, 0xffffff);
    Matcher run =
        Pattern.compile("M(\\d+),(\\d+)h(\\d+)v1h-\\3z").matcher(picture.path("path").asText());
    while (run.find()) {
      for (int row = 0; row < PIXELS; row++) {
        int start =
            (Integer.parseInt(run.group(2)) * side + Integer.parseInt(run.group(1))) * PIXELS
                + row * side;
        Arrays.fill(pixels, start, start + Integer.parseInt(run.group(3)) * PIXELS, 0);
      }
    }
    BinaryBitmap image =
        new BinaryBitmap(new HybridBinarizer(new RGBLuminanceSource(side, side, pixels)));
    return new QRCodeReader().decode(image, Map.of(DecodeHintType.PURE_BARCODE, true)).getText();
  }

  @Test
  void nothingChangesUntilACodeConfirmsIt() {
    app = new Totp(asUser("POST", factor()).send().json().path("secret").asText());

    asUser("PUT", factor()).body(confirmation(wrongCode())).send().expect(400);
    asUser("PUT", factor()).body("{\"secret\": \"AAAA\", \"code\": \"1\"}").send().expect(400);

    assertThat(isEnrolled()).isFalse();
    node.http.login(name, "pw").send().expect(200);
  }

  @Test
  void onlyTheUsersOwnPasswordSetsOneUp() {
    app = Totp.random();
    Supplier<Http.Request> put =
        () -> node.http.request("PUT", "/auth/v2/" + factor()).body(confirmation(code()));

    put.get().token(node.http.token(name, "pw")).send().expect(401);
    put.get().admin(name, addAppPassword()).send().expect(403);
    put.get().admin(name, "no").send().expect(403);
    put.get().admin(".super_admin", TestNode.SUPER_KEY).send().expect(403);

    assertThat(isEnrolled()).isFalse();
  }

  @Test
  void thePasswordAloneNeitherReplacesNorResetsIt() {
    enrol();
    Totp first = app;
    app = Totp.random();

    asUser("PUT", factor()).body(confirmation(code())).send().expect(403);
    asUser("DELETE", factor()).send().expect(401);

    app = first;
    logIn(node, nextCode()).expect(200);
  }

  @Test
  void resettingOnesOwnTakesThePasswordAndACode() {
    enrol();
    String token = tokenByCode();

    node.http.request("DELETE", "/auth/v2/" + factor()).token(token).send().expect(403);
    asUser("DELETE", factor()).token(token).send().expect(403);
    asUser("DELETE", factor()).header("X-Auth-Code", nextCode()).send().expect(204);

    assertThat(node.use(token)).isEqualTo(401);
    node.http.login(name, "pw").send().expect(200);
  }

  @Test
  void anAdminResetsOnlyUsersThatItMayManage() {
    Function<String, Http.Response> reset =
        token -> other.http.request("DELETE", "/auth/v2/" + factor()).token(token).send();
    node.addAccount("rival");
    String admin = node.addUser(account + "/ann", AdminLevel.ADMIN);
    enrol();

    reset.apply(node.addUser(account + "/bob", AdminLevel.USER)).expect(403);
    reset.apply(node.addUser("rival/eve", AdminLevel.ADMIN)).expect(403);
    reset.apply(node.http.token(name, addAppPassword())).expect(403);
    reset.apply(admin).expect(204);
    reset.apply(admin).expect(404);
    node.poll();
    node.http.login(name, "pw").send().expect(200);

    node.admin("PUT", path + "/.groups").header("X-Auth-User-Reseller-Admin", "true").send();
    other.poll();
    enrol();
    reset.apply(admin).expect(403);
    assertThat(isEnrolled()).isTrue();
  }

  @Test
  void aRequirementOfAdminsSparesOthersUntilTheyArePromoted() {
    String token = node.addUser(account + "/bob", AdminLevel.USER);
    require("admins");
    assertThat(node.use(token)).isEqualTo(200);

    node.admin("PUT", account + "/bob/.groups").header("X-Auth-User-Admin", "true").send();

    node.http.login(account + ":bob", "pw").send().expect(401);
    require("nobody");
    node.http.login(account + ":bob", "pw").send().expect(200);
  }

  @Test
  void aUserThatMustHaveOneCanSetItUp() {
    String earlier = node.http.token(name, "pw");
    require("everyone");

    enrol();

    assertThat(node.use(tokenByCode())).isEqualTo(200);
    assertThat(node.use(earlier)).isEqualTo(401);
  }

  @Test
  void anAdminRequiresItOnceItHasOneAndUnlessAHigherAdminIsAffected() {
    String route = account + "/.second-factor";
    asUser("PUT", route).body(requirement("admins")).send().expect(409);
    enrol();
    String token = tokenByCode();

    asUser("PUT", route).token(token).body(requirement("all")).send().expect(400);
    asUser("PUT", route).token(token).body(requirement("admins")).send().expect(204);
    node.putUser(account + "/boss", "pw").header("X-Auth-User-Reseller-Admin", "true").send();
    asUser("PUT", route).token(token).body(requirement("nobody")).send().expect(403);

    assertThat(node.admin("GET", route).send().json().path("required_of").asText())
        .isEqualTo("admins");
  }

  @Test
  void aRequirementAndASuspensionLeaveEachOtherAlone() {
    node.admin("PUT", account + "/.status").body("{\"enabled\": false}").send().expect(204);
    require("everyone");
    assertThat(node.http.login(name, "pw").send().expect(401).text()).contains("is suspended");

    node.admin("PUT", account + "/.status").body("{\"enabled\": true}").send().expect(204);
    assertThat(node.http.login(name, "pw").send().expect(401).text()).contains("second factor");
  }

  @Test
  void bothDieWithTheirOwners() {
    enrol();
    require("everyone");

    node.admin("DELETE", path).send().expect(204);
    assertThat(node.stored(".second_factors")).doesNotContain(path);
    node.admin("DELETE", account).send().expect(204);

    node.addAccount(account);
    assertThat(node.use(node.addUser(path, AdminLevel.ADMIN))).isEqualTo(200);
  }
}
