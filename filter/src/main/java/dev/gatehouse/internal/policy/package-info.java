/** The aperture rule language: parsing, and matching a rule to a request. */
@NullMarked
package dev.gatehouse.internal.policy;

import org.jspecify.annotations.NullMarked;
