package dev.gatehouse.benchmarks;

import java.util.List;
import java.util.function.Supplier;

/** Hands out requests in turn, and goes on in each round where the last one stopped. */
final class Rotation implements Supplier<byte[]> {
  private final List<byte[]> requests;
  private int next;

  Rotation(List<Request> requests) {
    this.requests = requests.stream().map(Request::bytes).toList();
  }

  int size() {
    return requests.size();
  }

  @Override
  public synchronized byte[] get() {
    byte[] request = requests.get(next);
    next = (next + 1) % requests.size();
    return request;
  }
}
