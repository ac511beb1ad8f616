/** Health, metrics and the management port. */
@NullMarked
package dev.gatehouse.spring.internal.actuator;

import org.jspecify.annotations.NullMarked;
