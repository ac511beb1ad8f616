/** Which pages of other origins may use a bucket, as values without I/O. */
@NullMarked
package dev.gatehouse.internal.authz.cors;

import org.jspecify.annotations.NullMarked;
