package dev.gatehouse.storage.internal.swift;

import dev.gatehouse.storage.internal.core.ListingQuery;
import dev.gatehouse.storage.internal.core.ListingQuery.Entry;
import dev.gatehouse.storage.internal.http.StorageRefusal;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.function.Function;

/**
 * A listing from its end. A store lists only forwards, so this notes where each page begins, and
 * then reads the pages again, last first.
 */
final class ReversedListing<T> implements Iterator<Entry<T>> {
  private static final int MAX_ENTRIES = 50_000;
  private static final int PAGE = 1_000;

  private final ListingQuery query;
  private final Function<ListingQuery, List<Entry<T>>> source;
  private final Deque<String> markers = new ArrayDeque<>();
  private final Deque<Entry<T>> page = new ArrayDeque<>();
  private String end;
  private int unread;

  /** Takes the query as the client sent it: from {@code marker} down to {@code endMarker}. */
  ReversedListing(ListingQuery query, Function<ListingQuery, List<Entry<T>>> source) {
    this.query = query;
    this.source = source;
    end = query.marker();
    unread = query.limit();
    String position = query.endMarker();
    List<Entry<T>> entries = after(position);
    while (entries.size() == PAGE) {
      markers.push(position);
      position = entries.get(PAGE - 1).name();
      entries = after(position);
      if (markers.size() * PAGE + entries.size() > MAX_ENTRIES) {
        throw new StorageRefusal(
            412,
            "A reversed listing may span " + MAX_ENTRIES + " entries; give a prefix or end_marker");
      }
    }
    entries.forEach(page::push);
  }

  @Override
  public boolean hasNext() {
    while (unread > 0 && page.isEmpty() && !markers.isEmpty()) {
      after(markers.pop()).forEach(page::push);
    }
    return unread > 0 && !page.isEmpty();
  }

  @Override
  public Entry<T> next() {
    if (!hasNext()) {
      throw new NoSuchElementException();
    }
    unread--;
    // A page that has lost names since the first pass must not run into the one after it.
    end = page.element().name();
    return page.pop();
  }

  private List<Entry<T>> after(String marker) {
    return source.apply(query.between(marker, end, PAGE));
  }
}
