package dev.gatehouse.internal.directory;

/**
 * Who asks for an admin operation.
 *
 * @param showedKey whether the request carried the user's key, and not only a token
 */
public record Actor(UserName name, Rank rank, boolean showedKey) {}
