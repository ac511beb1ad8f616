package dev.gatehouse.storage.internal.core;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.gatehouse.store.ContainerPath;
import dev.gatehouse.store.ObjectInfo;
import dev.gatehouse.store.ObjectStore;
import dev.gatehouse.store.Page;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A query for names. An empty string leaves its condition out.
 *
 * @param delimiter names that have this after the prefix are rolled up into one folder
 * @param marker only names after this
 * @param endMarker only names before this
 * @param limit at most this many entries, from 0 to {@link Page#MAX_LIMIT}
 * @param byPath leaves out the folders and the prefix, but not an object that is named as a folder
 */
public record ListingQuery(
    String prefix, String delimiter, String marker, String endMarker, int limit, boolean byPath) {
  /** Most of a page may fall into one folder, so a rolled-up listing reads short ones. */
  private static final int ROLLED_UP_PAGE = 1_000;

  private static final int ENTRIES_IN_MEMORY = 1_000;

  private static final String LAST_CHARACTER = Character.toString(Character.MAX_CODE_POINT);

  /** One line of a listing. A folder has no item. */
  public record Entry<T>(String name, @Nullable T item) {}

  public ListingQuery(String prefix, String delimiter, String marker, String endMarker, int limit) {
    this(prefix, delimiter, marker, endMarker, limit, false);
  }

  /** Returns this query for another page. */
  public ListingQuery between(String after, String before, int size) {
    return new ListingQuery(prefix, delimiter, after, before, size, byPath);
  }

  public List<Entry<String>> containers(ObjectStore store, String account) {
    return collect(page -> store.listContainers(account, page), name -> name);
  }

  public List<Entry<ObjectInfo>> objects(ObjectStore store, ContainerPath container) {
    return collect(page -> store.listObjects(container, page), ObjectInfo::name);
  }

  /** Answers this query a page at a time, so that a client that reads slowly holds only one. */
  public <T> Iterator<Entry<T>> inPages(Function<ListingQuery, List<Entry<T>>> source) {
    return new Iterator<>() {
      private Iterator<Entry<T>> page = Collections.emptyIterator();
      private String position = marker;
      private int unread = limit;

      @Override
      public boolean hasNext() {
        if (!page.hasNext() && unread > 0) {
          int size = Math.min(unread, ENTRIES_IN_MEMORY);
          List<Entry<T>> entries = source.apply(between(position, endMarker, size));
          unread = entries.size() < size ? 0 : unread - size;
          page = entries.iterator();
        }
        return page.hasNext();
      }

      @Override
      public Entry<T> next() {
        if (!hasNext()) {
          throw new NoSuchElementException();
        }
        Entry<T> entry = page.next();
        position = entry.name();
        return entry;
      }
    };
  }

  private <T> List<Entry<T>> collect(Function<Page, List<T>> source, Function<T, String> nameOf) {
    List<Entry<T>> entries = new ArrayList<>();
    int pageSize =
        delimiter.isEmpty() ? limit : byPath ? ROLLED_UP_PAGE : Math.min(limit, ROLLED_UP_PAGE);
    // A marker that is a folder was the last entry of the client's previous page.
    String previous = marker;
    String position = marker;
    while (entries.size() < limit) {
      List<T> page = source.apply(new Page(prefix, position, pageSize));
      for (T item : page) {
        String name = nameOf.apply(item);
        if (entries.size() == limit || (!endMarker.isEmpty() && !isBefore(name, endMarker))) {
          return entries;
        }
        String folder = folderOf(name);
        Entry<T> entry =
            folder == null || (byPath && folder.equals(name))
                ? new Entry<>(name, item)
                : new Entry<>(folder, null);
        boolean hidden = byPath && (entry.item() == null || name.equals(prefix));
        if (!hidden && !entry.name().equals(previous)) {
          entries.add(entry);
        }
        previous = entry.name();
      }
      if (page.size() < pageSize) {
        break;
      }
      position = resumeAfter(nameOf.apply(page.get(pageSize - 1)));
    }
    return entries;
  }

  private @Nullable String folderOf(String name) {
    int at = delimiter.isEmpty() ? -1 : name.indexOf(delimiter, prefix.length());
    return at < 0 ? null : name.substring(0, at + delimiter.length());
  }

  /** Jumps over the rest of a folder, so that its size does not matter. */
  private String resumeAfter(String name) {
    String folder = folderOf(name);
    return folder != null && isBefore(name, folder + LAST_CHARACTER)
        ? folder + LAST_CHARACTER
        : name;
  }

  private static boolean isBefore(String a, String b) {
    return Arrays.compareUnsigned(a.getBytes(UTF_8), b.getBytes(UTF_8)) < 0;
  }
}
