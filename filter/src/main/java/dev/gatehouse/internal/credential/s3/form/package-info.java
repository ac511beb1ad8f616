/** S3's browser uploads: a posted form, its policy, and the PUT that it stands for. */
@NullMarked
package dev.gatehouse.internal.credential.s3.form;

import org.jspecify.annotations.NullMarked;
