/** Keystone's routes for a user's own app passwords and access keys. */
@NullMarked
package dev.gatehouse.internal.admin.keystone;

import org.jspecify.annotations.NullMarked;
