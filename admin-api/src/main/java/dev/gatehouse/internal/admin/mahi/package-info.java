/** The routes of Mahi, from which Manta's and Triton's services learn who is who. */
@NullMarked
package dev.gatehouse.internal.admin.mahi;

import org.jspecify.annotations.NullMarked;
