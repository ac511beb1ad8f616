package dev.gatehouse.internal.admin.totp;

import dev.gatehouse.internal.credential.totp.QrEncoder;
import io.nayuki.qrcodegen.DataTooLongException;
import io.nayuki.qrcodegen.QrCode;
import java.util.Optional;

/** Draws each row's runs of dark modules as rectangles. */
public final class SvgQrEncoder implements QrEncoder {
  private static final int MARGIN = 4;

  @Override
  public Optional<Picture> draw(String text) {
    try {
      QrCode code = QrCode.encodeText(text, QrCode.Ecc.LOW);
      return Optional.of(new Picture(code.size + 2 * MARGIN, pathOf(code)));
    } catch (DataTooLongException e) {
      return Optional.empty();
    }
  }

  private static String pathOf(QrCode code) {
    StringBuilder path = new StringBuilder();
    for (int y = 0; y < code.size; y++) {
      int run = 0;
      // A module outside the code is light, and ends the last run.
      for (int x = 0; x <= code.size; x++) {
        if (code.getModule(x, y)) {
          run++;
        } else if (run > 0) {
          path.append("M%s,%sh%sv1h-%sz".formatted(x - run + MARGIN, y + MARGIN, run, run));
          run = 0;
        }
      }
    }
    return path.toString();
  }
}
