/** HTTP Signatures, made with users' SSH keys. */
@NullMarked
package dev.gatehouse.internal.ssh;

import org.jspecify.annotations.NullMarked;
