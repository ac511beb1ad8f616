/** Lets workloads trade a token of their platform for temporary S3 keys. */
@NullMarked
package dev.gatehouse.internal.oidc.workload;

import org.jspecify.annotations.NullMarked;
