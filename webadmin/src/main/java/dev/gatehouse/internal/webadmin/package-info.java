/** Serves the admin page, whose own files are this package's resources under {@code page/}. */
@NullMarked
package dev.gatehouse.internal.webadmin;

import org.jspecify.annotations.NullMarked;
