/** What the tests that drive a browser share. */
@NullMarked
package dev.gatehouse.testkit.browser;

import org.jspecify.annotations.NullMarked;
