/** The programs that the benchmarks run in other processes. */
@NullMarked
package dev.gatehouse.benchmarks.process;

import org.jspecify.annotations.NullMarked;
