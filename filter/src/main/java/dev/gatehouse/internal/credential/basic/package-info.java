/** Basic authentication, for curl, git and WebDAV. */
@NullMarked
package dev.gatehouse.internal.credential.basic;

import org.jspecify.annotations.NullMarked;
