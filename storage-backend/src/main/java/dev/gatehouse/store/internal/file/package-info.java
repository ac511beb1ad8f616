/** The store on a local folder. */
@NullMarked
package dev.gatehouse.store.internal.file;

import org.jspecify.annotations.NullMarked;
