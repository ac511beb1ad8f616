/** The filter, its settings, and what it hands to the servlets behind it. */
@NullMarked
package dev.gatehouse;

import org.jspecify.annotations.NullMarked;
