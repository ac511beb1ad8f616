package dev.gatehouse.server.internal.serve;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.ByteBuffer;
import org.eclipse.jetty.io.ByteBufferPool;
import org.eclipse.jetty.io.RetainableByteBuffer;
import org.eclipse.jetty.server.ServerConnector;
import org.junit.jupiter.api.Test;

class BuffersTest {
  @Test
  void noConnectionGetsABufferThatAnotherHasHad() {
    ByteBufferPool pool = new ServerConnector(GatehouseServer.newJetty()).getByteBufferPool();
    RetainableByteBuffer first = pool.acquire(8192, false);
    ByteBuffer used = first.getByteBuffer();
    first.release();

    assertThat(pool.acquire(8192, false).getByteBuffer()).isNotSameAs(used);
  }
}
