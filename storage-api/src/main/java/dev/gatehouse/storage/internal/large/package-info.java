/** Swift's large objects: manifests that join other objects, each authorized for its reader. */
@NullMarked
package dev.gatehouse.storage.internal.large;

import org.jspecify.annotations.NullMarked;
