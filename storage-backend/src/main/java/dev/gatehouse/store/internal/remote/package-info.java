/** What the stores that speak HTTP share. */
@NullMarked
package dev.gatehouse.store.internal.remote;

import org.jspecify.annotations.NullMarked;
