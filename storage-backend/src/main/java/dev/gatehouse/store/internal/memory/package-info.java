/** The store for tests, which keeps nothing once it is closed. */
@NullMarked
package dev.gatehouse.store.internal.memory;

import org.jspecify.annotations.NullMarked;
