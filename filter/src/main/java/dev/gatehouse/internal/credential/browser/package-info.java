/** Browser sign-in: the page, the session in a cookie, and the checks that a cookie needs. */
@NullMarked
package dev.gatehouse.internal.credential.browser;

import org.jspecify.annotations.NullMarked;
