/** A proxy on loopback that records and spoils requests to a store. */
@NullMarked
package dev.gatehouse.testkit.proxy;

import org.jspecify.annotations.NullMarked;
