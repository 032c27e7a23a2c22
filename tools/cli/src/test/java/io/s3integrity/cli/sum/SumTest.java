package io.s3integrity.cli.sum;

import static org.assertj.core.api.Assertions.assertThat;

import io.s3integrity.cli.Run;
import io.s3integrity.testing.Bytes;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import org.apache.commons.codec.digest.DigestUtils;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** The multipart values are those of the parts "hello" and "world". */
class SumTest {
  private static final byte[] CONTENT = Bytes.wire("helloworld");

  @TempDir Path directory;
  private Path file;

  @BeforeEach
  void writeFile() throws IOException {
    file = Files.write(directory.resolve("a \"b\""), CONTENT);
  }

  @Test
  void printsAsMd5sumDoesAndGoesOnAfterABadFile() {
    Run run = Run.withInput(Bytes.wire("hello"), "sum", file, directory.resolve("no\nne"), "-");
    assertThat(run.out().lines())
        .containsExactly(
            DigestUtils.md5Hex(CONTENT) + "  " + file, DigestUtils.md5Hex("hello") + "  -");
    run.assertUsageError("No such file");
  }

  @Test
  @DisabledOnOs(OS.WINDOWS)
  void escapesNamesAsMd5sumDoes() throws IOException {
    List<Object> arguments = new ArrayList<>(List.of("sum"));
    for (String name : List.of("a\nb", "c\\d", "e\tf", "g\rh")) {
      arguments.add(Files.writeString(directory.resolve(name), "hello"));
    }
    String start = DigestUtils.md5Hex("hello") + "  " + directory + "/";
    assertThat(Run.of(arguments.toArray()).out().lines())
        .containsExactly(
            "\\" + start + "a\\nb",
            "\\" + start + "c\\\\d",
            start + "e\tf",
            "\\" + start + "g\\rh");
  }

  @Test
  void printsManyFilesInTheOrderGiven() throws IOException {
    List<Object> arguments = new ArrayList<>(List.of("sum"));
    List<String> lines = new ArrayList<>();
    for (int i = 0; i < 100; i++) {
      byte[] content = Bytes.random(i == 0 ? 3_000_000 : 997 * (i - 1), i);
      Files.write(directory.resolve("file" + i), content);
      String name = i == 50 ? "-" : directory + "//file" + i;
      arguments.add(name);
      lines.add(DigestUtils.md5Hex(i == 50 ? CONTENT : content) + "  " + name);
    }
    arguments.add(20, directory);
    Run run = Run.withInput(CONTENT, arguments.toArray());
    assertThat(run.out().lines()).containsExactlyElementsOf(lines);
    run.assertUsageError("Is a directory");
  }

  @Test
  void cutsEachOfManyFiles() {
    Run run = Run.of("sum", "-a", "CRC32", "--part-size", "5", file, file, "no\0name");
    List<String> lines =
        List.of("065947336a2f2a95ba8899f3675c3be6-2  " + file, "CRC32:wpn7tg==-2  " + file);
    assertThat(run.out().lines())
        .containsExactly(lines.get(0), lines.get(1), lines.get(0), lines.get(1));
    run.assertUsageError("Not a file name");
  }

  @Test
  void printsJson() throws IOException {
    assertThat(Run.of("sum", "--json", "--algorithm", "crc-32", "--part-size", "5", file).json())
        .isEqualTo(
            Map.of(
                "path",
                file.toString(),
                "size",
                10,
                "etag",
                "065947336a2f2a95ba8899f3675c3be6-2",
                "checksums",
                Map.of("CRC32", "wpn7tg==-2")));
  }

  @Test
  void cutsStandardInputToo() {
    assertThat(
            Run.withInput(
                    CONTENT, "sum", "-a", "CRC32", "--part-size", "5", "--type", "FULL_OBJECT", "-")
                .out()
                .lines())
        .containsExactly("065947336a2f2a95ba8899f3675c3be6-2  -", "CRC32:+esgrQ==  -");
  }

  @Test
  void hashesALargeFileWithSeveralAlgorithms() throws IOException {
    byte[] content = Bytes.random(3_000_000, 1);
    Base64.Encoder base64 = Base64.getEncoder();
    assertThat(Run.of("sum", "--json", "-a", "sha256,sha1", Files.write(file, content)).json())
        .containsEntry(
            "checksums",
            Map.of(
                "SHA256",
                base64.encodeToString(DigestUtils.sha256(content)),
                "SHA1",
                base64.encodeToString(DigestUtils.sha1(content))));
  }

  @Test
  void refusesWhatS3CannotGive() throws IOException {
    Run.of("sum", "--type", "composite", file).assertUsageError("--part-size");
    Run.of("sum", "-a", "sha1", "--part-size", "5", "--type", "full-object", file)
        .assertUsageError("SHA1 can only be composite");
    Run.of("sum", "-a", "crc16", file).assertUsageError("CRC64NVME");
    Run.of("sum", directory).assertUsageError("Is a directory");
    Run.of("sum", "--part-size", "1", Files.write(file, new byte[10_001]))
        .assertUsageError("10000");
  }
}
