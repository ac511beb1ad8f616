/** The identity providers of each account, as they are stored. Nothing here calls one. */
@NullMarked
package dev.gatehouse.internal.accounts.provider;

import org.jspecify.annotations.NullMarked;
