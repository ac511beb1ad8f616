/** Swift's temporary URLs and forms, and the keys of accounts and containers that sign them. */
@NullMarked
package dev.gatehouse.internal.credential.tempurl;

import org.jspecify.annotations.NullMarked;
