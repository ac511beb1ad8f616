/** Starts a node from Spring's properties, and shows its callers to Spring MVC. */
@NullMarked
package dev.gatehouse.spring.internal;

import org.jspecify.annotations.NullMarked;
