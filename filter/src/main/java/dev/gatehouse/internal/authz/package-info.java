/** Who may do what to the application's resources. */
@NullMarked
package dev.gatehouse.internal.authz;

import org.jspecify.annotations.NullMarked;
