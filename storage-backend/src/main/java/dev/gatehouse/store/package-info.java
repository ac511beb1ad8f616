/** An object store of accounts, containers and objects. It knows nothing of auth. */
@NullMarked
package dev.gatehouse.store;

import org.jspecify.annotations.NullMarked;
