/** Reads {@code multipart/form-data} as it arrives. */
@NullMarked
package dev.gatehouse.internal.http.form;

import org.jspecify.annotations.NullMarked;
