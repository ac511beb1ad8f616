/** The tests of all three stores, as their callers see them. */
@NullMarked
package dev.gatehouse.store.tests;

import org.jspecify.annotations.NullMarked;
