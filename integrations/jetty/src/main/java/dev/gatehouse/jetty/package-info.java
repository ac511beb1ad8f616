/** Gatehouse in a chain of Jetty's core handlers. */
@NullMarked
package dev.gatehouse.jetty;

import org.jspecify.annotations.NullMarked;
