/** The entry point of {@code gatehouse.jar}. */
@NullMarked
package dev.gatehouse.server;

import org.jspecify.annotations.NullMarked;
