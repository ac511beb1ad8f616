/** Setting up, requiring and resetting second factors. */
@NullMarked
package dev.gatehouse.internal.credential.totp;

import org.jspecify.annotations.NullMarked;
