package io.s3integrity.cli.check;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.s3integrity.cli.Run;
import io.s3integrity.testing.Bytes;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.zip.GZIPOutputStream;
import org.apache.commons.codec.digest.DigestUtils;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Each listing has the two files below the prefix p/. HELLO and WORLD stand for their MD5s. */
class CheckFormatsTest {
  private static final String CLEAN = "2 match, 0 mismatch, 0 missing, 0 extra, 0 cannot-tell";

  @TempDir Path temp;
  private Path folder;

  @BeforeEach
  void makeFolder() throws IOException {
    folder = Files.createDirectories(temp.resolve("folder/d")).getParent();
    Files.writeString(folder.resolve("a b+&"), "hello");
    Files.writeString(folder.resolve("d/x,%41"), "world");
  }

  /** Those whose end shows that they are whole. */
  static List<String> closed() {
    return List.of(
        """
        {"Contents": [
          {"Key": "p/a b+&", "ETag": "\\"HELLO\\"", "ChecksumAlgorithm": ["CRC32"], "Size": 5},
          {"Key": "p/d/", "ETag": "\\"d41d8cd98f00b204e9800998ecf8427e\\"", "Size": 0},
          {"Key": "p/d/x,%41", "ETag": "\\"WORLD\\"", "Size": 5, "Owner": {"ID": "1"}},
          {"Key": "q/é", "ETag": "\\"HELLO\\"", "Size": 5}],
         "EncodingType": "url", "RequestCharged": null, "Prefix": ""}""",
        """
        {"IsTruncated": true, "NextContinuationToken": "t",
         "Contents": [{"Key": "p/a b+&", "ETag": "\\"HELLO\\"", "Size": 5}]}
        {"IsTruncated": false, "ContinuationToken": "t", "CommonPrefixes": [{"Prefix": "q/"}],
         "Contents": [{"Key": "p/d/x,%41", "ETag": "\\"WORLD\\"", "Size": 5}]}""",
        """
        [{"contents": [{"key": "p/a b+&", "eTag": "HELLO", "size": 5}], "isTruncated": true},
         {"contents": [{"key": "p/d/x,%41", "eTag": "WORLD", "size": "5"}], "isTruncated": false}]""",
        """
        {"Versions": [
          {"ETag": "\\"HELLO\\"", "Size": 5, "Key": "p/a b+&", "IsLatest": true},
          {"ETag": "\\"WORLD\\"", "Size": 5, "Key": "p/a b+&", "IsLatest": false},
          {"ETag": "\\"WORLD\\"", "Size": 5, "Key": "p/d/x,%41", "IsLatest": true}],
         "DeleteMarkers": [{"Key": "p/gone", "IsLatest": true}]}""",
        """
        [
        {"Path":"p/d","Name":"d","Size":-1,"IsDir":true},
        {"Path":"p/a b+\\u0026","Size":5,"IsDir":false,"Hashes":{"md5":"HELLO"}},
        {"Path":"p/d/x,%41","Size":5,"IsDir":false,"Hashes":{"MD5":"WORLD"}}
        ]""",
        """
        <?xml version="1.0" encoding="UTF-8"?>
        <ListBucketResult xmlns="http://s3.amazonaws.com/doc/2006-03-01/"><IsTruncated>true</IsTruncated>
        <Contents><Key>p/a+b%2B%26</Key><ETag>&quot;HELLO&quot;</ETag><Size>5</Size></Contents>
        <EncodingType>url</EncodingType></ListBucketResult><?xml version="1.0" encoding="UTF-8"?>
        <ListBucketResult><IsTruncated>false</IsTruncated><Contents><Key>q/&#x1;</Key></Contents>
        <Contents><Key>p/d/x,%41</Key><Owner><ID>1</ID></Owner><ETag>"WORLD"</ETag><Size>5</Size>
        </Contents></ListBucketResult>""",
        """
        <ListVersionsResult><DeleteMarker><Key>p/gone</Key><IsLatest>true</IsLatest></DeleteMarker>
        <Version><Key>p/a b+&amp;</Key><IsLatest>true</IsLatest><ETag>HELLO</ETag></Version>
        <Version><Key>p/old</Key><IsLatest>false</IsLatest><ETag>HELLO</ETag></Version>
        <Version><Key><![CDATA[p/d/x,%41]]></Key><ETag>WORLD</ETag></Version></ListVersionsResult>""");
  }

  static List<String> inLines() {
    return List.of(
        """
        {"status":"success","type":"folder","size":0,"key":"p/d/","etag":""}
        {"status":"success","type":"file","size":5,"key":"p/a b+&","etag":"HELLO"}
        {"status":"success","type":"file","size":5,"key":"p/d/x,%41","etag":"WORLD"}
        """,
        """
        {"status":"success","type":"file","size":5,"key":"p/a b+&","etag":"HELLO"}
        {"status":"success","type":"folder","size":0,"key":"p/d/","etag":""}
        {"status":"success","type":"file","size":5,"key":"p/d/x,%41","etag":"WORLD"}
        {"totalObjects":3,"totalSize":10}
        """,
        """
        {"status":"success","name":"p/a b+&","size":5,"etag":"HELLO","type":"file","metadata":{"Key":"x"}}
        {"status":"success","name":"p/d/x,%41","size":5,"etag":"WORLD-1","type":"file","checksum":{"CRC32":"OncRQw=="}}
        """,
        """
        {"key":"s3://b/p/a b+&","etag":"HELLO","type":"file","size":5,"storage_class":"STANDARD"}
        {"key":"s3://b/p/d/","type":"directory"}
        {"key":"s3://b/p/d/x,%41","etag":"WORLD","type":"file","size":5}
        """,
        """
        b,p/a+b%2B%26,,succeeded ,200.0,,"{""checksum_base64"":""NhCmhg\\u003d\\u003d"",""etag"":""WORLD"",""checksumAlgorithm"":""CRC32"",""checksumType"":""FULL_OBJECT"",""checksum_hex"":""3610A686""}"
        b,p/d/x%2C%2541,v1,succeeded,,200,"{""checksumAlgorithm"":""MD5"",""checksum_hex"":""WORLD""}"
        """,
        """
        Bucket, Key, IsLatest, IsDeleteMarker, Size, ETag
        "b","p/a+b%2B%26","true","false","5","HELLO"
        "b","p/gone","true","true","",""
        "b","p/d/x%2C%2541","true","false","5","WORLD"
        """,
        """
        sep=;
        Bucket;Key;IsLatest;Size;ETag;
        b;p/a+b%2B%26;TRUE;5;HELLO;
        b;p/old;FALSE;5;HELLO;
        ;;;;;
        b;p/d/x%2C%2541;TRUE;5;WORLD;
        """,
        """
        e_tag,key
        \"""HELLO\""",p/a b+&

        WORLD,"p/d/x,%41"
        """,
        "2026/01/02 03:04 export\nKey,MD5\np/a b+&,HELLO\n\"p/d/x,%41\",WORLD\n",
        "Key\tSize\tMD5\np/a b+&\t5.0\tHELLO\np/d/x,%41\t5\tWORLD",
        "# sums\nHELLO  ./p/a b+&\nWORLD *p/d/x,%41\n",
        "MD5 (p/a b+&) = HELLO\nWORLD p/d/x,%41");
  }

  @ParameterizedTest
  @MethodSource({"closed", "inLines"})
  void isReadHoweverItIsSaved(String sample) throws IOException {
    String text = filled(sample);
    String windows = "\uFEFF" + text.replace("\n", "\r\n");
    for (byte[] saved :
        List.of(
            text.getBytes(UTF_8),
            ("\n" + text + "\n\n").getBytes(UTF_8),
            windows.getBytes(UTF_8),
            windows.getBytes(UTF_16LE),
            windows.getBytes(UTF_16BE),
            gzip(text))) {
      Run run = check(saved);
      assertThat(run.out().strip() + run.err() + run.status()).isEqualTo(CLEAN + 0);
    }
  }

  @ParameterizedTest
  @MethodSource("closed")
  void isRefusedWhereverItIsCut(String sample) {
    byte[] whole = filled(sample).getBytes(UTF_8);
    for (int length = whole.length - 1; length >= 0; length -= 7) {
      Run run = check(Arrays.copyOf(whole, length));
      run.assertUsageError("-: ");
      assertThat(run.out()).isEmpty();
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
      ` `                                                          | it is empty
      {"Contents": [], "NextToken": "t"}                           | more follow
      {"Contents": [], "ContinuationToken": "t"}                   | a page is missing
      {"NextContinuationToken": "a", "Prefix": ""} {"ContinuationToken": "b", "Prefix": ""} | a page is missing
      {"Versions": [], "KeyMarker": "a"}                           | a page is missing
      {"CommonPrefixes": [{"Prefix": "p/d/"}]}                     | without --delimiter
      {"Contents": [{"Size": 5}]}                                  | has no key
      {"Contents": "System.Object[]"}                              | text in place of
      ["p/a"]                                                      | where an object should be
      {"Buckets": [], "Prefix": null}                              | aws s3api list-objects-v2
      {"Error": {"Code": "AccessDenied", "Message": "No"}}         | failed request
      {"status":"error","error":{"message":"Unable to list"}}      | Unable to list
      <Error><Code>NoSuchBucket</Code></Error>                     | NoSuchBucket
      <html></html>                                                | no ListBucketResult
      <!DOCTYPE a [<!ENTITY e "x">]><ListBucketResult><Name>&e;</Name></ListBucketResult> | malformed
      <ListBucketResult><IsTruncated>true</IsTruncated></ListBucketResult> | more follow
      {"fileFormat": "ORC", "files": []}                           | aws s3api list-objects-v2
      PAR1                                                         | Parquet
      {"Format": "Report_ORC_2030", "Results": []}                 | Batch Operations
      {"Format": "Report_CSV_20180820", "Results": [{"Key": "x"}]} | 'x' is not in
      b,p/a,,succeeded,200,,"{}"                                   | has no checksum
      b,p/a,,succeeded,200,,Successful                             | has no checksum
      b,p/a,,succeeded,200,,"{""checksum_hex                       | its CSV is cut
      {"key":"p/a","type":"file"} {"totalObjects":2,"totalSize":5} | counts 2 objects, and it has 1
      {"key":"s3://b/p/a","type":"file","version_id":"1"}          | without --all-versions
      {"operation":"ls","error":"no object found"}                 | no object found
      [2026-01-02 03:04:05 UTC]  5B STANDARD a                     | Add --json
      Name      : a¦Date      : 2026-01-02                         | Add --json
      2026/01/02 03:04:05    HELLO      5  p/a                     | Add --json
      CONTENTS→"HELLO"→p/a→TIME→5→STANDARD                         | text output
      None→→None                                                   | text output
      2026-01-02 03:04   5  HELLO   s3://b/p/a b                   | s3cmd
      2026-01-02 03:04:05          5 p/a                           | aws s3 ls
      "b","p/key","5","HELLO"                                      | no header row
      Key;Size¦p/a;1,23457E+11                                     | line 2: the size '1,23457E+11'
      Key;Size¦p/a;5.000                                           | no plain number
      Key,Size,ETag¦p/a,5                                          | 2 columns in place of 3
      Key,Size,ETag¦p/a,b,5,HELLO                                  | 4 columns in place of 3
      Key,Size,ETag¦p/a,5,"5d41                                    | its CSV is cut
      Key,Size,ETag¦p/a,5,5d41                                     | cut in the last row
      Key,Size,IsLatest¦p/a,5,WAHR                                 | not true or false
      HELLO  p/a¦5d41                                              | line 2: it is cut
      HELLO  p/café                                                | not UTF-8
      """)
  void saysWhyItIsNoListing(String sample, String cause) {
    Run run = check(filled(sample).replace('→', '\t').replace('¦', '\n').getBytes(ISO_8859_1));
    run.assertUsageError(cause);
    assertThat(run.out()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "null",
        "[]",
        "{\"RequestCharged\": null}",
        "<ListBucketResult/>",
        "Key,ETag",
        "{\"totalObjects\":0,\"totalSize\":0}"
      })
  void anEmptyResultLeavesEveryFileExtra(String sample) {
    Run run = check(sample.getBytes(UTF_8));
    assertThat(run.status()).isZero();
    assertThat(run.out()).contains("2 extra");
    assertThat(run.err()).contains("no object was compared");
  }

  @Test
  void eachAppendedPageMayHaveAByteOrderMark() {
    String pages = filled(closed().get(1)).replace("{\"IsTruncated", "\uFEFF{\"IsTruncated");
    assertThat(check(pages.getBytes(UTF_16LE)).out()).startsWith(CLEAN);
  }

  @Test
  void anInventoryNeedsEachOfItsDataFilesWhole() throws IOException {
    byte[] first = gzip(filled("\"b\",\"p/a+b%2B%26\",\"5\",\"HELLO\",\"SSE-S3\"\n"));
    byte[] second =
        Bytes.join(
            List.of(
                gzip("\"b\",\"q/x\",\"\",\"\",\"\"\n"),
                gzip(filled("\"b\",\"p/d/x%2C%2541\",\"5\",\"HELLO\",\"SSE-KMS\"\n"))));
    Path day = Files.createDirectories(temp.resolve("daily/2026-01-02T01-00Z"));
    Files.write(Files.createDirectory(day.resolveSibling("data")).resolve("1.csv.gz"), first);
    Path manifest =
        Files.writeString(
            day.resolve("manifest.json"),
            """
            {"files": [{"key": "inv/data/1.csv.gz", "MD5checksum": "%s"},
                       {"key": "inv/data/2.csv.gz", "MD5checksum": "%s"}],
             "fileFormat": "CSV", "fileSchema": "Bucket, Key, Size, ETag, EncryptionStatus"}"""
                .formatted(DigestUtils.md5Hex(first), DigestUtils.md5Hex(second)));
    Object[] command = {"check", manifest, folder, "--prefix", "p/"};
    Run.of(command).assertUsageError("the data file '2.csv.gz' is not in");
    Files.write(day.resolve("2.csv.gz"), first);
    Run.of(command).assertUsageError("its MD5 is not the manifest's");
    Files.write(day.resolve("2.csv.gz"), second);
    Run run = Run.of(command);
    assertThat(run.out()).contains("d/x,%41: the object is encrypted", "1 match, 0 mismatch");
    assertThat(run.status()).isEqualTo(3);
    check(Arrays.copyOf(first, first.length - 3)).assertUsageError("gzip data is cut");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      files   | {"fileSchema": "Bucket, Key, ETag", "files": [{"key": "i/files/1.csv", "MD5checksum": "SUM"}]}
      results | {"Format": "Report_CSV_20180820", "Results": [{"Key": "j/results/1.csv", "MD5Checksum": "SUM"}]}
      """)
  void aManifestFindsItsDataInTheFolderThatAwsMakes(String name, String manifest)
      throws IOException {
    String rows =
        filled(
            name.equals("files")
                ? "b,p/a+b%2B%26,HELLO\nb,p/d/x%2C%2541,WORLD\n"
                : inLines().stream().filter(each -> each.contains("succeeded")).findFirst().get());
    Path data = Files.createDirectory(temp.resolve(name)).resolve("1.csv");
    Files.writeString(
        temp.resolve("manifest.json"), manifest.replace("SUM", DigestUtils.md5Hex(rows)));
    Object[] command = {"check", temp.resolve("manifest.json"), folder, "--prefix", "p/"};
    Files.writeString(data, rows);
    assertThat(Run.of(command).out()).startsWith(CLEAN);
    Files.writeString(data, rows.lines().findFirst().get());
    Run.of(command).assertUsageError("its MD5 is not the manifest's");
  }

  @Test
  void s5cmdLeavesOutASizeOfZeroAndItsBucketMayBeInThePrefix() throws IOException {
    byte[] listing =
        Bytes.wire(filled("{\"key\":\"s3://b/p/a b+&\",\"etag\":\"HELLO\",\"type\":\"file\"}"));
    for (String prefix : List.of("p/", "s3://b/p/")) {
      assertThat(Run.withInput(listing, "check", "-", folder, "--prefix", prefix).out())
          .contains("a b+&: the object has 0 bytes, and the file 5");
    }
  }

  private Run check(byte[] listing) {
    return Run.withInput(listing, "check", "-", folder, "--prefix", "p/");
  }

  private static String filled(String sample) {
    return sample
        .replace("HELLO", DigestUtils.md5Hex("hello"))
        .replace("WORLD", DigestUtils.md5Hex("world"));
  }

  private static byte[] gzip(String text) throws IOException {
    var bytes = new ByteArrayOutputStream();
    try (var out = new GZIPOutputStream(bytes)) {
      out.write(text.getBytes(UTF_8));
    }
    return bytes.toByteArray();
  }
}
