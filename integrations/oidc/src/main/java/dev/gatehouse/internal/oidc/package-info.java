/** OpenID Connect: what needs an identity provider's keys or its answers. */
@NullMarked
package dev.gatehouse.internal.oidc;

import org.jspecify.annotations.NullMarked;
