/** Shows the caller to Spring Security. */
@NullMarked
package dev.gatehouse.spring.internal.security;

import org.jspecify.annotations.NullMarked;
