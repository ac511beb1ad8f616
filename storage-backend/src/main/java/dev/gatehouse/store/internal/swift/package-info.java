/** The store on an OpenStack Swift cluster. */
@NullMarked
package dev.gatehouse.store.internal.swift;

import org.jspecify.annotations.NullMarked;
