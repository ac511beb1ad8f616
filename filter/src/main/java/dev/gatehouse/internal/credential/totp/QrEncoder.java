package dev.gatehouse.internal.credential.totp;

import java.util.Optional;

/** Draws QR codes. The admin API brings one, so that the filter needs no library for it. */
public interface QrEncoder {
  /**
   * A square picture, with its margin.
   *
   * @param path its dark parts, as SVG path data
   */
  record Picture(int size, String path) {}

  /** Returns nothing if the text is too long for a QR code. */
  Optional<Picture> draw(String text);
}
