/** Looks at what a servlet container has been told, where the Servlet API does not show it. */
@NullMarked
package dev.gatehouse.internal.container;

import org.jspecify.annotations.NullMarked;
