/** The parts of a running filter. Nothing under this package is public API. */
@NullMarked
package dev.gatehouse.internal;

import org.jspecify.annotations.NullMarked;
