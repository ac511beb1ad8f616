/** Small applications behind the filter. */
@NullMarked
package dev.gatehouse.examples;

import org.jspecify.annotations.NullMarked;
