/** AWS's signatures, S3's framing of bodies, and its errors. */
@NullMarked
package dev.gatehouse.internal.s3;

import org.jspecify.annotations.NullMarked;
