package dev.gatehouse.store;

/**
 * One page of a listing.
 *
 * @param prefix only names that start with this
 * @param marker only names after this
 * @param limit at most this many names, from 1 to {@link #MAX_LIMIT}
 */
public record Page(String prefix, String marker, int limit) {
  /** The most names on one page. */
  public static final int MAX_LIMIT = 10_000;

  /** Throws {@link IllegalArgumentException} if the limit is out of range. */
  public Page {
    if (limit < 1 || limit > MAX_LIMIT) {
      throw new IllegalArgumentException("A page holds 1 to " + MAX_LIMIT + " names, not " + limit);
    }
  }

  /** Returns the first page of all names. */
  public static Page first(int limit) {
    return new Page("", "", limit);
  }

  /** Returns the page that follows {@code name}. */
  public Page after(String name) {
    return new Page(prefix, name, limit);
  }
}
