/** Encodings that every layer needs. */
@NullMarked
package dev.gatehouse.internal.text;

import org.jspecify.annotations.NullMarked;
