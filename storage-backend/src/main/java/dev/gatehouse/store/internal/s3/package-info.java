/** The store in an S3 bucket. Only this package needs the AWS SDK. */
@NullMarked
package dev.gatehouse.store.internal.s3;

import org.jspecify.annotations.NullMarked;
