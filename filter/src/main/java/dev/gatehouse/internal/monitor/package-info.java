/** What an operator sees: the audit log and the metrics. */
@NullMarked
package dev.gatehouse.internal.monitor;

import org.jspecify.annotations.NullMarked;
