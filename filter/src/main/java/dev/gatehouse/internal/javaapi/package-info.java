/** What an application does through {@link dev.gatehouse.Gatehouse}. */
@NullMarked
package dev.gatehouse.internal.javaapi;

import org.jspecify.annotations.NullMarked;
