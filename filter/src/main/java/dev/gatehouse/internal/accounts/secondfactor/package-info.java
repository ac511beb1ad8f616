/** What a login needs of a second factor: who must have one, and whether a code is right. */
@NullMarked
package dev.gatehouse.internal.accounts.secondfactor;

import org.jspecify.annotations.NullMarked;
