/** Builds the components of a node from the settings. Every other class is given what it needs. */
@NullMarked
package dev.gatehouse.internal.wiring;

import org.jspecify.annotations.NullMarked;
