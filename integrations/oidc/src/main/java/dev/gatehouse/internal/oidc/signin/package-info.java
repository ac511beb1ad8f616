/** Signs people in through their account's OpenID Connect provider. */
@NullMarked
package dev.gatehouse.internal.oidc.signin;

import org.jspecify.annotations.NullMarked;
