/** Forms as browsers post them. */
@NullMarked
package dev.gatehouse.testkit.form;

import org.jspecify.annotations.NullMarked;
