/** Swauth's admin API under {@code /auth/v2}, and the routes that Gatehouse adds to it. */
@NullMarked
package dev.gatehouse.internal.admin;

import org.jspecify.annotations.NullMarked;
