/** Macaroons: their wire formats, their signature chain, and the caveats of mauth. */
@NullMarked
package dev.gatehouse.internal.macaroon;

import org.jspecify.annotations.NullMarked;
