/** Puts Jetty, the filter and the storage servlet together. */
@NullMarked
package dev.gatehouse.server.internal.serve;

import org.jspecify.annotations.NullMarked;
