/** Gatehouse in a Spring Boot application. */
@NullMarked
package dev.gatehouse.spring;

import org.jspecify.annotations.NullMarked;
