/** The subcommands of {@code gatehouse}. */
@NullMarked
package dev.gatehouse.server.internal.cli;

import org.jspecify.annotations.NullMarked;
