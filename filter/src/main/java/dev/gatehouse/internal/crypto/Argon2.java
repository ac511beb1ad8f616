package dev.gatehouse.internal.crypto;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.concurrent.Semaphore;
import org.bouncycastle.crypto.generators.Argon2BytesGenerator;
import org.bouncycastle.crypto.params.Argon2Parameters;

/** The cost of an Argon2id hash. */
record Argon2(int memoryKib, int passes, int lanes) {
  /** OWASP's minimum. It is part of the key ring's stored format, which records no cost. */
  static final Argon2 STANDARD = new Argon2(19 * 1024, 2, 1);

  static final int MAX_MEMORY_KIB = 64 * 1024;

  /**
   * Bounds the memory of all running hashes, so that a burst of logins queues and the heap
   * survives.
   */
  private static final Semaphore MEMORY = new Semaphore(budgetKib(), true);

  private static int budgetKib() {
    Runtime runtime = Runtime.getRuntime();
    long onePerCore = (long) runtime.availableProcessors() * STANDARD.memoryKib();
    return (int) Math.max(MAX_MEMORY_KIB, Math.min(onePerCore, runtime.maxMemory() / 1024 / 4));
  }

  byte[] hash(String key, byte[] salt, int length) {
    MEMORY.acquireUninterruptibly(memoryKib);
    try {
      Argon2BytesGenerator generator = new Argon2BytesGenerator();
      generator.init(
          new Argon2Parameters.Builder(Argon2Parameters.ARGON2_id)
              .withVersion(Argon2Parameters.ARGON2_VERSION_13)
              .withMemoryAsKB(memoryKib)
              .withIterations(passes)
              .withParallelism(lanes)
              .withSalt(salt)
              .build());
      byte[] hash = new byte[length];
      generator.generateBytes(key.getBytes(UTF_8), hash);
      return hash;
    } finally {
      MEMORY.release(memoryKib);
    }
  }
}
