/** Accounts, users and tokens: their stored layout, their caches, and who may change them. */
@NullMarked
package dev.gatehouse.internal.directory;

import org.jspecify.annotations.NullMarked;
