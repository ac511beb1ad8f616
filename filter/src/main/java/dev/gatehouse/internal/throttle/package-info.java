/** Limits on guessing keys. */
@NullMarked
package dev.gatehouse.internal.throttle;

import org.jspecify.annotations.NullMarked;
