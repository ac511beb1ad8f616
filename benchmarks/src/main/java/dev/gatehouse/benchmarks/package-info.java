/** Measures Gatehouse beside its peers. {@code benchmarks/run} starts it. */
@NullMarked
package dev.gatehouse.benchmarks;

import org.jspecify.annotations.NullMarked;
