/** The routes of second factors. */
@NullMarked
package dev.gatehouse.internal.admin.totp;

import org.jspecify.annotations.NullMarked;
