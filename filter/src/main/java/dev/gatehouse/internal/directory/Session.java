package dev.gatehouse.internal.directory;

/** What a token stands for. Times are milliseconds since the epoch. */
public record Session(Caller caller, long issued, long expires) {
  public boolean isLiveAt(long now) {
    return now < expires;
  }

  /**
   * In the last tenth of its life a token is not handed out again, or a long job would get a dying
   * one.
   */
  boolean isReusableAt(long now) {
    return expires - now > (expires - issued) / 10;
  }
}
