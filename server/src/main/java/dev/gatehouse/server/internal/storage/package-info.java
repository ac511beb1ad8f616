/** Containers, ACLs and listings on an object store, free of any wire format. */
@NullMarked
package dev.gatehouse.server.internal.storage;

import org.jspecify.annotations.NullMarked;
