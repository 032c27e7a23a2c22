package io.s3integrity.fuzz;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import org.apache.commons.codec.digest.DigestUtils;

/** Runs one target under Jazzer. The {@code fuzz} profile starts it. */
public final class Fuzz {
  private static Target target;

  private Fuzz() {}

  public static void main(String[] args) throws Exception {
    target = Target.valueOf(args[0].toUpperCase(Locale.ROOT));
    Path corpus = Files.createDirectories(Path.of("target", "fuzz", target.name()));
    for (byte[] seed : target.seeds()) {
      Files.write(corpus.resolve(DigestUtils.sha1Hex(seed)), seed);
    }
    String[] options = {
      "--target_class=" + Fuzz.class.getName(),
      "--instrumentation_includes=io.s3integrity.**",
      "--instrumentation_excludes=io.s3integrity.fuzz.**:io.s3integrity.hash.**"
          + ":io.s3integrity.internal.lanes.**",
      "--custom_hook_includes=io.s3integrity.**",
      "--reproducer_path=target/fuzz",
      "-artifact_prefix=target/fuzz/",
      "-max_total_time=" + args[1],
      "-max_len=4096",
      "-timeout=10",
      corpus.toString()
    };
    // By name, so that other builds need no Jazzer.
    Class.forName("com.code_intelligence.jazzer.Jazzer")
        .getMethod("main", String[].class)
        .invoke(null, (Object) options);
  }

  public static void fuzzerTestOneInput(byte[] input) throws Exception {
    target.check(input);
  }
}
