/** Reads, merges and checks the settings. */
@NullMarked
package dev.gatehouse.internal.config;

import org.jspecify.annotations.NullMarked;
