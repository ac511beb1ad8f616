/** What S3 knows of a body besides its MD5: the multipart ETag and the checksum. */
@NullMarked
package dev.gatehouse.storage.internal.digest;

import org.jspecify.annotations.NullMarked;
