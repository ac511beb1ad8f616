package dev.gatehouse.storage.internal.large;

import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.NoSuchElementException;

/** Segments that are fetched a few at a time. */
abstract class PagedSegments implements Iterator<Segment> {
  private Iterator<Segment> page = Collections.emptyIterator();

  /** Returns none once all have been returned. */
  abstract List<Segment> nextPage();

  @Override
  public boolean hasNext() {
    if (!page.hasNext()) {
      page = nextPage().iterator();
    }
    return page.hasNext();
  }

  @Override
  public Segment next() {
    if (!hasNext()) {
      throw new NoSuchElementException();
    }
    return page.next();
  }
}
