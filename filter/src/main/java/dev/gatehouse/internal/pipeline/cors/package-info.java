/** Answers preflights, and lets pages of other origins read the replies of storage. */
@NullMarked
package dev.gatehouse.internal.pipeline.cors;

import org.jspecify.annotations.NullMarked;
