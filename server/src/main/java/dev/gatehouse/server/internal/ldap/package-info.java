/** The replicator, which keeps the store in step with an LDAP directory. */
@NullMarked
package dev.gatehouse.server.internal.ldap;

import org.jspecify.annotations.NullMarked;
