/** Requests, replies and routing under the auth prefix. */
@NullMarked
package dev.gatehouse.internal.http;

import org.jspecify.annotations.NullMarked;
