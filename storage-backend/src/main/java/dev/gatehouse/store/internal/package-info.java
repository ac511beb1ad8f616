/** What the stores share. Not part of the public API. */
@NullMarked
package dev.gatehouse.store.internal;

import org.jspecify.annotations.NullMarked;
