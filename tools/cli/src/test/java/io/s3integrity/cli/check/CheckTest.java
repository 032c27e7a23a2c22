package io.s3integrity.cli.check;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.jr.ob.JSON;
import io.s3integrity.cli.Run;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.commons.codec.digest.DigestUtils;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Which file a key is compared with, and what comes of it. */
@EnabledOnOs(OS.LINUX)
class CheckTest {
  private static final String HELLO = DigestUtils.md5Hex("hello");

  @TempDir Path temp;
  private Path folder;

  @BeforeEach
  void makeFolder() throws IOException {
    folder = Files.createDirectory(temp.resolve("folder"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      helloworld | 10 | fc5e038d38a57032085441e7fe7010b0   |               | 0 | 1 match
      jelloworld | 10 | fc5e038d38a57032085441e7fe7010b0   |               | 1 | SSE-KMS
      helloworld | 11 | fc5e038d38a57032085441e7fe7010b0   |               | 1 | the object has 11 bytes, and the file 10
      helloworld | 10 | 065947336a2f2a95ba8899f3675c3be6-2 |               | 0 | 1 match
      helloworld | 10 | 065947336a2f2a95ba8899f3675c3be6-2 | --part-size=6 | 0 | 1 match
      jelloworld | 10 | 065947336a2f2a95ba8899f3675c3be6-2 |               | 3 | does not prove damage
      jelloworld | 10 | 065947336a2f2a95ba8899f3675c3be6-2 | --part-size=5 | 1 | with part size 5 bytes
      jello      | 5  | 62109206880d38a4010a98e11243924a-1 |               | 1 | as one part
      hello      | 5  | 0x8DB                              |               | 3 | '0x8DB' is no MD5
      hello      | 6  | 0x8DB                              |               | 1 | the object has 6 bytes
      hello      | 5  | ''                                 |               | 3 | has no hash
      hello      | '' | ''                                 |               | 3 | has no hash
      ''         | 0  | d41d8cd98f00b204e9800998ecf8427e   |               | 0 | 1 match
      """)
  void givesItsVerdict(
      String content, String size, String etag, String option, int status, String words)
      throws IOException {
    Files.writeString(folder.resolve("f"), content);
    Run run = check("Key,Size,ETag\nf," + size + "," + etag, Stream.ofNullable(option).toArray());
    assertThat(run.out()).contains(words).endsWith(" cannot-tell\n");
    assertThat(run.status()).isEqualTo(status);
  }

  @Test
  void namesWhatDidNotMatchAndExtraFilesFailNothing() throws IOException {
    write("same", "d/extra", "\033[2J\u202E");
    Run run = check(listing("same"));
    assertThat(run.status()).isZero();
    assertThat(run.out().lines())
        .containsExactlyInAnyOrder(
            "extra        d/extra: it is not in the listing",
            "extra        \\u001b[2J\\u202e: it is not in the listing",
            "1 match, 0 mismatch, 0 missing, 2 extra, 0 cannot-tell (extra files fail only with --fail-on-extra)");
    assertThat(check(listing("same", "d", "same/below", "\0")).out()).contains("3 missing");
    assertThat(check(listing("gone", "../out")).status()).isEqualTo(1);
  }

  @Test
  void aBackupThatLacksFilesFailsIfAsked() throws IOException {
    assertThat(check("[]", "--fail-on-extra").status()).isZero();
    write("a", "b");
    assertThat(check(listing("a", "b"), "--fail-on-extra").status()).isZero();
    for (Run run :
        List.of(
            check(listing("a"), "--fail-on-extra"),
            check("[]", "--fail-on-extra"),
            check("Key,Size,ETag\n", "--fail-on-extra"),
            check("Key,Size,ETag\na,5,\n", "--fail-on-extra"),
            check(listing("p/a", "p/b"), "--prefix=q/", "--fail-on-extra"))) {
      assertThat(run.status()).isEqualTo(1);
      assertThat(run.out()).endsWith(" cannot-tell\n");
    }
    assertThat(check(listing("a"), "--fail-on-extra", "--json").status()).isEqualTo(1);
  }

  @Test
  void aKeyOpensNothingOutsideTheFolder() throws IOException {
    Path outside = Files.writeString(temp.resolve("outside"), "hello");
    write("d/in");
    Files.createSymbolicLink(folder.resolve("link"), outside);
    Files.createSymbolicLink(folder.resolve("up"), temp);
    for (String key :
        List.of("../outside", "d/../../outside", outside.toString(), "link", "up/outside")) {
      assertThat(verdicts(listing("p/" + key), "--prefix=p/")).contains(key + " cannot-tell");
      assertThat(check(listing(key)).status()).isEqualTo(3);
    }
  }

  @Test
  void linksThatStayInsideAreFollowed() throws IOException {
    write("d/in");
    Files.createSymbolicLink(folder.resolve("link"), Path.of("d/in"));
    Files.createSymbolicLink(folder.resolve("e"), Path.of("d"));
    Files.createSymbolicLink(folder.resolve("broken"), Path.of("nothing"));
    assertThat(verdicts(listing("d/in", "link", "e/in", "broken", "e")))
        .containsExactly("broken missing", "e mismatch", "d/in match", "link match", "e/in match");
  }

  @Test
  void theExactNameComesFirstAndThenTheOneUnclaimedTwin() throws IOException {
    write("e\u0301", "\u00fc", "\u00e4a\u0308");
    assertThat(verdicts(listing("\u00e9", "u\u0308", "\u00e4\u00e4")))
        .containsExactly("\u00e9 match", "u\u0308 match", "\u00e4\u00e4 match");
    assertThat(verdicts(listing("\u00e9", "e\u0301")))
        .startsWith("\u00e9 missing", "e\u0301 match");
    write("a\u0308a\u0308");
    assertThat(verdicts(listing("\u00e4\u00e4"))).startsWith("\u00e4\u00e4 missing");
  }

  @Test
  void readsTheEscapesOfMd5sumAndRclone() throws IOException {
    write("a\nb\\c", "d\\n", " e ", "f\tg");
    assertThat(
            verdicts(
                "\\H  a\\nb\\\\c\nH  d\\n\nH   e \n".replace("H", HELLO)
                    + " ".repeat(34)
                    + "f\u2409g"))
        .containsExactly("f\u2409g cannot-tell", "a\nb\\c match", "d\\n match", " e  match");
  }

  @Test
  void aPrefixNeedsNoSlashAndOneThatFitsNothingIsPointedOut() throws IOException {
    write("a/b");
    assertThat(verdicts(listing("p/a//b", "q/c"), "--prefix=p")).containsExactly("a//b match");
    assertThat(check(listing("p/a/b"), "--prefix=/p").err()).contains("begins with the prefix");
    assertThat(check(listing("p/a/b")).err()).contains("--prefix");
    assertThat(check(listing("p/a/b", "p2/c"), "--prefix=p").err()).contains("end it with /");
  }

  @Test
  void aGapThatOnlyTheFolderShowsIsNoCleanResult() throws IOException {
    write("a", "a.bak", "d/b");
    for (String listing : List.of(HELLO + "  a", "ETag,Key\n" + HELLO + ",a")) {
      check(listing).assertUsageError("may be cut");
      assertThat(check(listing + "\n").status()).isZero();
    }
    String folderRow = "{\"type\":\"folder\",\"key\":\"d/\"}";
    check(folderRow + listing("a")).assertUsageError("rclone needs -R");
    write("e/f");
    assertThat(check(folderRow + listing("e/f")).status()).isZero();
  }

  @Test
  void oneKeyOfACsvShowsHowAllAreWritten() throws IOException {
    write("a b", "a+b");
    for (String listing :
        List.of("Bucket,Key,ETag\nx,a+b,H\nx,a b,H\n", "Key,ETag\na+b,H\na%2Bb,H\n")) {
      assertThat(verdicts(listing.replace("H", HELLO)))
          .containsExactlyInAnyOrder("a b match", "a+b match");
    }
  }

  @Test
  void takesAPipeByItsName() throws Exception {
    write("a");
    Path pipe = temp.resolve("pipe");
    assertThat(new ProcessBuilder("mkfifo", pipe.toString()).start().waitFor()).isZero();
    Process writer =
        new ProcessBuilder("sh", "-c", "echo '" + HELLO + "  a' >\"$0\"", pipe.toString()).start();
    assertThat(Run.of("check", pipe, folder).out()).startsWith("1 match");
    writer.waitFor();
  }

  @Test
  void aListingTooLongForMemoryLeavesNoFile() throws IOException {
    var listing = new StringBuilder();
    for (int i = 0; i < 5000; i++) {
      listing.append(HELLO + "  " + "x/".repeat(500) + i + "\n");
    }
    long before = temporaryFiles();
    assertThat(check(listing.toString()).out()).contains("/4999: there is no", "5000 missing");
    check(listing + "cut").assertUsageError("line 5001");
    assertThat(temporaryFiles()).isEqualTo(before);
  }

  @Test
  void needsAListingAndAFolder() throws IOException {
    write("f");
    Run.of("check", "-").assertUsageError("DIR");
    Run.of("check", temp.resolve("none"), folder).assertUsageError("No such file");
    Run.of("check", folder, folder).assertUsageError("Is a directory");
    Run.of("check", "-", folder.resolve("f")).assertUsageError("Not a directory");
    Run.of("check", "-", temp.resolve("none")).assertUsageError("No such file");
  }

  private static long temporaryFiles() throws IOException {
    try (Stream<Path> files = Files.list(Path.of(System.getProperty("java.io.tmpdir")))) {
      return files.filter(file -> file.toString().matches(".*/s3integrity-.*\\.tmp")).count();
    }
  }

  private void write(String... names) throws IOException {
    for (String name : names) {
      Files.createDirectories(folder.resolve(name).getParent());
      Files.writeString(folder.resolve(name), "hello");
    }
  }

  private static String listing(String... keys) throws IOException {
    return JSON.std.asString(
        Stream.of(keys).map(key -> Map.of("Key", key, "Size", 5, "ETag", HELLO)).toList());
  }

  private Run check(String listing, Object... options) {
    return Run.withInput(
        listing.getBytes(UTF_8),
        Stream.concat(Stream.of("check", "-", folder), Stream.of(options)).toArray());
  }

  private List<String> verdicts(String listing, Object... options) throws IOException {
    return check(listing, Stream.concat(Stream.of("--json"), Stream.of(options)).toArray())
        .verdicts();
  }
}
