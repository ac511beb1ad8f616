/** The kinds of credential that a request can carry. */
@NullMarked
package dev.gatehouse.internal.scheme;

import org.jspecify.annotations.NullMarked;
