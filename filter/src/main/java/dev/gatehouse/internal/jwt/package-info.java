/** JSON Web Tokens, and the routes of AIStore's AuthN that give and end them. */
@NullMarked
package dev.gatehouse.internal.jwt;

import org.jspecify.annotations.NullMarked;
