/** Bounded caches, and the bookkeeping that says when an entry may still be trusted. */
@NullMarked
package dev.gatehouse.internal.cache;

import org.jspecify.annotations.NullMarked;
