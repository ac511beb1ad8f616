package dev.gatehouse.fuzz;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.gatehouse.LocatorFuzzer;
import dev.gatehouse.internal.authz.AclFuzzer;
import dev.gatehouse.internal.authz.RoutesFuzzer;
import dev.gatehouse.internal.authz.cors.CorsFuzzer;
import dev.gatehouse.internal.config.SettingsFuzzer;
import dev.gatehouse.internal.credential.jwt.JwtFuzzer;
import dev.gatehouse.internal.credential.keystone.AuthRequestFuzzer;
import dev.gatehouse.internal.credential.macaroon.CaveatFuzzer;
import dev.gatehouse.internal.credential.macaroon.MacaroonFuzzer;
import dev.gatehouse.internal.credential.s3.body.ChunkFuzzer;
import dev.gatehouse.internal.credential.s3.form.UploadFormFuzzer;
import dev.gatehouse.internal.credential.s3.signature.S3SignatureFuzzer;
import dev.gatehouse.internal.credential.ssh.HttpSignatureFuzzer;
import dev.gatehouse.internal.credential.ssh.SshKeyFuzzer;
import dev.gatehouse.internal.credential.tempurl.TempUrlFuzzer;
import dev.gatehouse.internal.crypto.EncryptedValueFuzzer;
import dev.gatehouse.internal.http.form.FormFuzzer;
import dev.gatehouse.internal.pipeline.PathFuzzer;
import dev.gatehouse.internal.policy.RuleFuzzer;
import dev.gatehouse.internal.policy.aws.AwsPolicyFuzzer;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.time.Duration;
import java.util.List;
import java.util.function.Predicate;

/** The entry point that {@code tools/fuzz} gives to Jazzer. */
public final class FuzzTarget {
  private static final ThreadMXBean THREADS = ManagementFactory.getThreadMXBean();
  private static final String S3_XML = "dev.gatehouse.storage.internal.s3.XmlFuzzer$";
  private static final Duration SLOWEST_INPUT = Duration.ofSeconds(3);

  private static List<Fuzzer> fuzzers;
  private static long budget;
  private static long start;
  private static long tried;
  private static long accepted;

  private FuzzTarget() {}

  /** Each name has its seeds in {@code fuzz/<name>.json}. */
  static List<Fuzzer> named(String name) {
    return switch (name) {
      case "paths" -> List.of(new PathFuzzer());
      case "acls" -> List.of(new AclFuzzer());
      case "signatures" -> List.of(new S3SignatureFuzzer(), new HttpSignatureFuzzer());
      case "chunks" -> List.of(new ChunkFuzzer());
      case "macaroons" -> List.of(new MacaroonFuzzer(), new CaveatFuzzer());
      case "locators" -> List.of(new LocatorFuzzer());
      case "policies" -> List.of(new AwsPolicyFuzzer());
      case "rules" -> List.of(new RuleFuzzer());
      case "settings" -> List.of(new SettingsFuzzer(), new RoutesFuzzer());
      case "keys" -> List.of(new JwtFuzzer(), new EncryptedValueFuzzer(), new SshKeyFuzzer());
      case "keystone" -> List.of(new AuthRequestFuzzer());
      case "tempurl" -> List.of(new TempUrlFuzzer(), new FormFuzzer());
      case "uploads" -> List.of(new UploadFormFuzzer(), new CorsFuzzer());
      case "manifests" -> List.of(load("dev.gatehouse.storage.internal.large.ManifestFuzzer"));
      case "xml-cors" -> List.of(load(S3_XML + "Cors"));
      case "xml-acl" -> List.of(load(S3_XML + "Acl"));
      case "xml-block" -> List.of(load(S3_XML + "PublicAccessBlock"));
      default -> throw new IllegalArgumentException("There is no target " + name);
    };
  }

  /** A module that depends on this one has its fuzzer as a predicate. */
  @SuppressWarnings("unchecked")
  private static Fuzzer load(String className) {
    try {
      return ((Predicate<String>)
              Class.forName(className).asSubclass(Predicate.class).getConstructor().newInstance())
          ::test;
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException(e);
    }
  }

  static boolean anyAccepts(List<Fuzzer> all, String input) {
    boolean any = false;
    for (Fuzzer fuzzer : all) {
      any |= fuzzer.accepts(input);
    }
    return any;
  }

  /** Takes a target's name, and seconds of CPU: libFuzzer's own limit is on the wall clock. */
  public static void fuzzerInitialize(String[] args) {
    fuzzers = named(args[0]);
    budget = Duration.ofSeconds(Long.parseLong(args[1])).toNanos();
    start = THREADS.getCurrentThreadCpuTime();
  }

  public static void fuzzerTestOneInput(byte[] input) {
    long before = THREADS.getCurrentThreadCpuTime();
    if (before - start > budget) {
      System.out.println(tried + " inputs, " + accepted + " accepted");
      Runtime.getRuntime().halt(0);
    }
    tried++;
    accepted += anyAccepts(fuzzers, new String(input, ISO_8859_1)) ? 1 : 0;
    // The first inputs also pay for loading and instrumenting the classes.
    if (tried > 100 && THREADS.getCurrentThreadCpuTime() - before > SLOWEST_INPUT.toNanos()) {
      throw new AssertionError("One input took over " + SLOWEST_INPUT.toSeconds() + " s of CPU");
    }
  }
}
