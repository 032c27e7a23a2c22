package io.s3integrity.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import org.apache.commons.codec.digest.DigestUtils;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** Runs the launcher in a mock checkout, whose mock Maven copies the real jar into place. */
@DisabledOnOs(OS.WINDOWS)
class LauncherIT {
  @TempDir Path temp;
  private Path checkout;

  @BeforeEach
  void makeCheckout() throws IOException {
    checkout = Files.createDirectory(temp.resolve("a checkout"));
    Files.copy(
        Path.of("../../s3integrity"),
        checkout.resolve("s3integrity"),
        StandardCopyOption.COPY_ATTRIBUTES);
    for (String module :
        List.of(".", "core", "netty-adapter", "tools/server", "tools/testkit", "tools/cli")) {
      Files.createDirectories(checkout.resolve(module + "/src/main"));
      Files.createFile(checkout.resolve(module + "/pom.xml"));
    }
    Path maven =
        Files.writeString(
            temp.resolve("mvn"),
            "#!/bin/sh\necho compiling; cat >/dev/null; cp \"$REAL_JAR\" tools/cli/target/\n");
    assertThat(maven.toFile().setExecutable(true)).isTrue();
  }

  @Test
  void buildsOnlyWhenTheJarIsMissingOrStale() throws Exception {
    Run first = shell("printf hello | ./s3integrity sum -");
    assertThat(first.out()).isEqualTo(DigestUtils.md5Hex("hello") + "  -\n");
    assertThat(first.err()).contains("compiling");
    Run second = shell("./s3integrity --version");
    assertThat(second.out()).matches("s3integrity \\d+\\.\\d+\\.\\d+.*\n");
    assertThat(second.err()).isEmpty();
    for (String module : List.of("core", "tools/server")) {
      assertThat(shell("touch " + module + "/src/main/New.java; ./s3integrity --help").err())
          .contains("compiling");
    }
  }

  @Test
  void honoursJavaHomeAndJavaOpts() throws Exception {
    assertThat(shell("JAVA_OPTS='-Xmx64m -showversion' ./s3integrity --version").err())
        .contains("Runtime Environment");
    shell("JAVA_HOME=/none ./s3integrity --version").assertUsageError("/none/bin/java");
  }

  @Test
  void letsTheUserChooseAnotherCollector() throws Exception {
    for (String variable :
        List.of("JAVA_OPTS", "JAVA_TOOL_OPTIONS", "JDK_JAVA_OPTIONS", "_JAVA_OPTIONS")) {
      assertThat(shell("printf hello | " + variable + "=-XX:+UseG1GC ./s3integrity sum -").out())
          .isEqualTo(DigestUtils.md5Hex("hello") + "  -\n");
    }
  }

  @Test
  void opensNonAsciiNamesInAnAsciiLocale() throws Exception {
    assertThat(
            shell("f=$(printf '@caf\\303\\251'); printf hello >$f; LC_ALL=C ./s3integrity sum $f")
                .out())
        .isEqualTo(DigestUtils.md5Hex("hello") + "  @café\n");
  }

  private Run shell(String script) throws Exception {
    var builder = new ProcessBuilder("bash", "-c", script).directory(checkout.toFile());
    builder.environment().put("PATH", temp + File.pathSeparator + System.getenv("PATH"));
    builder
        .environment()
        .put("REAL_JAR", Path.of("target/s3integrity.jar").toAbsolutePath().toString());
    builder.environment().put("JAVA_HOME", System.getProperty("java.home"));
    return Run.ofProcess(builder);
  }
}
