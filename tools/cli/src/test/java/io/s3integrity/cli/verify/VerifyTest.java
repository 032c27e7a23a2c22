package io.s3integrity.cli.verify;

import static org.assertj.core.api.Assertions.assertThat;

import io.s3integrity.cli.Run;
import io.s3integrity.cli.check.Uploaded;
import io.s3integrity.testing.Bytes;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.apache.commons.codec.digest.DigestUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class VerifyTest {
  @TempDir Path directory;

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      helloworld | --etag fc5e038d38a57032085441e7fe7010b0                 | 0 | match
      jelloworld | --etag fc5e038d38a57032085441e7fe7010b0                 | 1 | SSE-KMS or SSE-C
      helloworld | --etag 065947336a2f2a95ba8899f3675c3be6-2               | 0 | part size 5 bytes
      jelloworld | --etag 065947336a2f2a95ba8899f3675c3be6-2               | 1 | too few for 2 parts
      ''         | --etag 065947336a2f2a95ba8899f3675c3be6-3               | 1 | too few for 3 parts
      hello      | --checksum CRC32:NhCmhg\\u003d\\u003d                   | 0 | match
      helloworld | --etag 065947336a2f2a95ba8899f3675c3be6-2 --part-size 5 | 0 | part size 5 bytes
      jelloworld | --etag 065947336a2f2a95ba8899f3675c3be6-2 --part-size 5 | 1 | MISMATCH
      hello      | --etag 62109206880d38a4010a98e11243924a-1               | 0 | one part
      jello      | --etag 62109206880d38a4010a98e11243924a-1               | 1 | MISMATCH
      helloworld | --checksum CRC32:+esgrQ==                               | 0 | match
      helloworld | --checksum CRC32:+esgrQ== --part-size 5                 | 0 | match
      hello      | --checksum CRC32:+esgrQ==                               | 1 | computed NhCmhg==
      helloworld | --checksum CRC32:c299fbb6-2                             | 0 | part size 5 bytes
      helloworld | --checksum CRC32:wpn7tg==-2                             | 0 | part size 5 bytes
      helloworld | --checksum CRC32:wpn7tg==                               | 1 | composite
      helloworld | --checksum CRC32:wpn7tg== --part-size 5                 | 0 | wpn7tg==-2
      jelloworld | --checksum CRC32:wpn7tg== --part-size 5                 | 1 | MISMATCH
      hello      | --etag 00000000000000000000000000000000-1               | 3 | is no MD5
      hello      | --checksum CRC32:FKTmaw==                               | 0 | one part
      jello      | --checksum CRC32:FKTmaw==                               | 1 | MISMATCH
      helloworld | --checksum CRC32:wpn7tg== --etag ffffffffffffffffffffffffffffffff-2 | 0 | part size 5 bytes
      helloworld | --checksum CRC32:+esgrQ== --etag ffffffffffffffffffffffffffffffff-2 | 0 | was not compared
      jelloworld | --checksum CRC32:+esgrQ== --etag 065947336a2f2a95ba8899f3675c3be6-2 | 1 | MISMATCH
      hello      | --checksum CRC32:AAAAAA== --etag 5d41402abc4b2a76b9719d911017c592   | 1 | MISMATCH
      """)
  void givesItsVerdict(String content, String options, int status, String words)
      throws IOException {
    Path file = Files.writeString(directory.resolve("f"), content);
    Run run =
        Run.of(Stream.concat(Stream.of("verify", file), Stream.of(options.split(" "))).toArray());
    assertThat(run.status()).isEqualTo(status);
    assertThat(run.out()).contains(words);
  }

  @Test
  void findsAClientsPartSizeAndAllowsAnEmptyLastPart() throws IOException {
    byte[] part = Bytes.random(5 << 20, 1);
    Path file = Files.write(directory.resolve("f"), Bytes.join(List.of(part, part)));
    String etag =
        DigestUtils.md5Hex(
                Bytes.join(Stream.of(part, part, new byte[0]).map(DigestUtils::md5).toList()))
            + "-3";
    assertThat(Run.of("verify", file, "--etag", etag).out())
        .contains("match: ", "5 MiB (5242880 bytes)");
    assertThat(Run.of("verify", file, "--etag", etag, "--part-size", "5MB").status()).isZero();
  }

  @Test
  void findsTheConsolesPartSizeAndCannotTellOfAChangedByte() throws IOException {
    byte[] content = new byte[17_179_871];
    String etag =
        DigestUtils.md5Hex(
                Bytes.join(
                    Bytes.split(content, 17_179_870).stream().map(DigestUtils::md5).toList()))
            + "-2";
    Path file = Files.write(directory.resolve("f"), content);
    assertThat(Run.of("verify", file, "--etag", etag).out()).contains("match: ", "17179870 bytes");
    Run changed = Run.of("verify", Files.write(file, Bytes.flip(content, 5)), "--etag", etag);
    assertThat(changed.status()).isEqualTo(3);
    assertThat(changed.out()).contains("does not prove damage");
  }

  @ParameterizedTest
  @CsvSource({"8388608, 0", "6291456, 0", "5242881, 1"})
  void aCompositeWithoutItsCountIsFoundOrElseLeftOpenByTheETag(int partSize, int statusAlone)
      throws IOException {
    Uploaded object = Uploaded.inParts(partSize, partSize, 99);
    Path file = Files.write(directory.resolve("f"), object.content());
    String checksum = "SHA256:" + object.composite(DigestUtils::sha256);
    Run alone = Run.of("verify", file, "--checksum", checksum);
    assertThat(alone.status()).isEqualTo(statusAlone);
    assertThat(alone.out()).contains(statusAlone == 0 ? partSize + " bytes" : "--etag");
    Object[] withETag = {"verify", file, "--checksum", checksum, "--etag", object.etag()};
    assertThat(Run.of(withETag).status()).isEqualTo(statusAlone == 0 ? 0 : 3);
    Files.write(file, Bytes.flip(object.content(), 9));
    assertThat(Run.of("verify", file, "--checksum", checksum).status()).isEqualTo(1);
    assertThat(Run.of(withETag).status()).isEqualTo(3);
  }

  @Test
  void standardInputNeedsThePartSize() {
    String etag = "065947336a2f2a95ba8899f3675c3be6-2";
    assertThat(
            Run.withInput(
                    Bytes.wire("helloworld"), "verify", "-", "--etag", etag, "--part-size", "5")
                .status())
        .isZero();
    assertThat(
            Run.withInput(
                    Bytes.wire("helloworld"),
                    "verify",
                    "-",
                    "--checksum",
                    "CRC32:wpn7tg==",
                    "--part-size",
                    "5")
                .status())
        .isZero();
    Run.of("verify", "-", "--etag", etag).assertUsageError("--part-size");
  }

  @Test
  void usageAndInputErrorsAreOneLine() {
    Run.of("verify", "-").assertUsageError("--etag or --checksum");
    Run.of("verify", "-", "--etag", "zz").assertUsageError("not an ETag");
    Run.of("verify", "-", "--etag", DigestUtils.sha256Hex("")).assertUsageError("--checksum");
    Run.of("verify", "-", "--checksum", "NhCmhg==").assertUsageError("ALG:VALUE");
    Run.of("verify", "-", "--checksum", "SHA1:NhCmhg==").assertUsageError("not a SHA1");
    Run.of("verify", directory.resolve("none"), "--etag", DigestUtils.md5Hex(""))
        .assertUsageError("No such file");
  }
}
