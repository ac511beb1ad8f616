/** Calls to identity providers, and the check of their tokens. */
@NullMarked
package dev.gatehouse.internal.oidc.remote;

import org.jspecify.annotations.NullMarked;
