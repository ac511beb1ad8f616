/** What is kept for buckets: policies, public access blocks and global names. */
@NullMarked
package dev.gatehouse.internal.authz.bucket;

import org.jspecify.annotations.NullMarked;
