/** AWS's JSON policy language, for S3: parsing, and evaluation without I/O. */
@NullMarked
package dev.gatehouse.internal.policy.aws;

import org.jspecify.annotations.NullMarked;
