package dev.gatehouse.examples;

import static java.util.Objects.requireNonNullElse;

import dev.gatehouse.Access;
import jakarta.servlet.http.HttpServlet;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/**
 * Keeps blocks by their MD5, as Arvados's Keep does. A {@code PUT} answers with a locator signed
 * for the caller's token, and the filter demands one for a {@code GET}, given this setting:
 *
 * <pre>routes = GET /blocks/* signed-locator</pre>
 */
public final class BlockServlet extends HttpServlet {
  private static final int MAX_BLOCK_BYTES = 1 << 20;

  private final Map<String, byte[]> blocks = new ConcurrentHashMap<>();

  @Override
  protected void doPut(HttpServletRequest request, HttpServletResponse response)
      throws IOException {
    byte[] block = request.getInputStream().readNBytes(MAX_BLOCK_BYTES + 1);
    String hash = md5(block);
    // Only a caller that has the content gets a signature, never one that only knows the hash.
    if (block.length > MAX_BLOCK_BYTES || !hash.equals(hashIn(request))) {
      response.sendError(400, "Send at most 1 MB to /blocks/<its MD5>");
      return;
    }
    String locator;
    try {
      locator = Access.of(request).signLocator(hash + "+" + block.length);
    } catch (IllegalStateException e) {
      response.sendError(403, "A locator is signed only for a token or a JWT");
      return;
    }
    blocks.putIfAbsent(hash, block);
    response.setContentType("text/plain");
    response.getWriter().print(locator + "\n");
  }

  @Override
  protected void doGet(HttpServletRequest request, HttpServletResponse response)
      throws IOException {
    byte[] block = blocks.get(hashIn(request));
    if (block == null) {
      response.sendError(404);
      return;
    }
    response.setContentType("application/octet-stream");
    response.getOutputStream().write(block);
  }

  /** The filter checks the last segment, so that is the one to serve. */
  private static String hashIn(HttpServletRequest request) {
    String path = requireNonNullElse(request.getPathInfo(), "");
    return path.substring(path.lastIndexOf('/') + 1).split("\\+", 2)[0];
  }

  private static String md5(byte[] block) {
    try {
      return HexFormat.of().formatHex(MessageDigest.getInstance("MD5").digest(block));
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException(e);
    }
  }
}
