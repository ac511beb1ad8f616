/** The routes of an account's identity providers. */
@NullMarked
package dev.gatehouse.internal.admin.provider;

import org.jspecify.annotations.NullMarked;
