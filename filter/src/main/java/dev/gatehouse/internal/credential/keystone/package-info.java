/** Keystone v3's logins and validation, as another way to the same tokens. */
@NullMarked
package dev.gatehouse.internal.credential.keystone;

import org.jspecify.annotations.NullMarked;
