package io.s3integrity.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.s3integrity.cli.check.MockBucket;
import io.s3integrity.cli.check.MockBucket.Crc;
import io.s3integrity.cli.check.MockBucket.Stored;
import io.s3integrity.cli.check.Uploaded;
import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.apache.commons.codec.digest.DigestUtils;
import org.apache.commons.io.function.Uncheck;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** The archive, unpacked elsewhere, and run in an environment as bare as cron's. */
@EnabledOnOs(OS.LINUX)
class ArchiveIT {
  private static final String HELLO = DigestUtils.md5Hex("hello");

  @TempDir static Path home;
  private static Path installed;

  @BeforeAll
  static void install() throws Exception {
    String name = archive(".tar.gz").getFileName().toString().replace(".tar.gz", "");
    installed = home.resolve("my programs").resolve(name);
    Run unpacking =
        shell(
            """
            mkdir 'my programs' bin files && tar -C 'my programs' -xzf '%s' &&
            ln -s '../my programs/%s/bin/s3integrity' bin/first && ln -s "$PWD/bin/first" s3integrity &&
            printf hello >files/a
            """
                .formatted(archive(".tar.gz"), name));
    assertThat(unpacking.err() + unpacking.status()).isEqualTo("0");
  }

  @Test
  void runsThroughLinksWithNothingButJava() throws Exception {
    String script =
        """
        f=$(printf 'caf\\303\\251 x'); printf hello >"$f"
        env -i JAVA_HOME="$JAVA_HOME" PATH=/none ./s3integrity sum "$f"
        """;
    assertThat(shell(script)).isEqualTo(new Run(0, HELLO + "  café x\n", ""));
    assertThat(
            shell(
                    "PATH=$JAVA_HOME/bin JAVA_HOME= ./s3integrity verify files/a --etag "
                        + HELLO.replace('5', '6'))
                .status())
        .isEqualTo(1);
    shell("env -i PATH=/none ./s3integrity --version").assertUsageError("install Java 17");
    shell("cp s3integrity copy; ./copy --version").assertUsageError("do not copy it");
  }

  @Test
  void turnsLanesOnForEnoughBytes() throws Exception {
    String script =
        """
        truncate -s 769M big
        JAVA_OPTS='-verbose:class -XX:ActiveProcessorCount=1' ./s3integrity sum --part-size 8M big
        """;
    assertThat(shell(script).out()).contains(" jdk.incubator.vector.", "-97  big");
  }

  @Test
  void loadsNoneOfTheSdkForASavedListing() throws Exception {
    String script =
        "echo '" + HELLO + "  a' | JAVA_OPTS=-verbose:class ./s3integrity check - files";
    assertThat(shell(script).out())
        .contains("cli.check.CheckCommand", "1 match")
        .doesNotContain("awssdk");
  }

  @Test
  void takesItsSettingsAsTheAwsCliDoes() throws Exception {
    try (var bucket = new MockBucket()) {
      var content = new Uploaded(List.of("hello".getBytes(UTF_8)));
      bucket.objects.put("a", new Stored(content, true, Crc.WHOLE));
      Files.createDirectory(home.resolve(".aws"));
      Files.writeString(
          home.resolve(".aws/config"),
          """
          [profile local]
          region = eu-north-1
          endpoint_url = %s
          aws_access_key_id = of-profile
          aws_secret_access_key = secret
          """
              .formatted(bucket.url().replace("127.0.0.1", "localhost")));
      String keys = "AWS_ACCESS_KEY_ID=of-variable AWS_SECRET_ACCESS_KEY=secret ";
      String check = " ./s3integrity check s3://b files --fail-on-extra ";
      String url = "AWS_ENDPOINT_URL=" + bucket.url();
      Map.of(
              keys + check + "--profile local", "of-profile/\\d+/eu-north-1",
              "AWS_PROFILE=local" + check + "--region us-west-2", "of-profile/\\d+/us-west-2",
              keys + "AWS_DEFAULT_REGION=sa-east-1 " + url + check, "of-variable/\\d+/sa-east-1")
          .forEach(
              (command, scope) -> {
                Run run = Uncheck.get(() -> shell(command));
                assertThat(run.err() + run.out()).as(command).startsWith("1 match");
                assertThat(bucket.lastAuthorization).containsPattern(scope);
              });
      shell(url + check + "--region us-east-1").assertUsageError("found no credentials");
    }
  }

  @Test
  void completesCommandsAndOptions() throws Exception {
    String script =
        """
        bash -c '. "$0"; COMP_WORDS=(s3integrity "$@"); COMP_CWORD=$#; COMP_LINE="${COMP_WORDS[*]}"
          _complete_s3integrity; echo "${COMPREPLY[@]}"' '%s' %s
        """;
    Path completion = installed.resolve("completion/s3integrity.bash");
    assertThat(shell(script.formatted(completion, "ch")).out()).isEqualTo("check\n");
    assertThat(shell(script.formatted(completion, "check --fa")).out())
        .isEqualTo("--fail-on-extra\n");
  }

  @Test
  void theZipHasTheSameFilesAndBothLaunchersTuneJavaAlike() throws IOException {
    try (var zip = new ZipFile(archive(".zip").toFile())) {
      List<? extends ZipEntry> files = zip.stream().filter(entry -> !entry.isDirectory()).toList();
      assertThat(files).hasSize(4);
      for (ZipEntry entry : files) {
        assertThat(installed.resolveSibling(entry.getName()))
            .hasBinaryContent(zip.getInputStream(entry).readAllBytes());
      }
    }
    String windows = Files.readString(installed.resolve("bin/s3integrity.cmd"));
    assertThat(windows).doesNotContainPattern("[^\r]\n");
    assertThat(javaOptions(windows))
        .isNotEmpty()
        .containsExactlyInAnyOrderElementsOf(
            javaOptions(Files.readString(installed.resolve("bin/s3integrity"))));
  }

  private static List<String> javaOptions(String launcher) {
    return Pattern.compile("-X[Xm][^\\s\"]+")
        .matcher(launcher)
        .results()
        .map(MatchResult::group)
        .toList();
  }

  private static Path archive(String suffix) throws IOException {
    try (DirectoryStream<Path> found =
        Files.newDirectoryStream(Path.of("target"), "s3integrity-*" + suffix)) {
      return found.iterator().next().toAbsolutePath();
    }
  }

  private static Run shell(String script) throws IOException {
    var builder = new ProcessBuilder("sh", "-c", script).directory(home.toFile());
    builder.environment().clear();
    builder
        .environment()
        .putAll(
            Map.of(
                "PATH",
                "/usr/bin:/bin",
                "HOME",
                home.toString(),
                "JAVA_HOME",
                System.getProperty("java.home"),
                "AWS_EC2_METADATA_DISABLED",
                "true"));
    return Run.ofProcess(builder);
  }
}
