/** The Swift API, built on nothing but the public API of the filter and the store. */
@NullMarked
package dev.gatehouse.server.internal.swift;

import org.jspecify.annotations.NullMarked;
