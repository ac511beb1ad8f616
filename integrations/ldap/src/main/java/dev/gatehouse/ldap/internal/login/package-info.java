/** Lets a node check a replicated user's password by a bind to the directory. */
@NullMarked
package dev.gatehouse.ldap.internal.login;

import org.jspecify.annotations.NullMarked;
