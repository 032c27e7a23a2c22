package io.s3integrity.fuzz;

import io.s3integrity.http.Headers;
import io.s3integrity.testing.Bytes;
import io.s3integrity.testing.RecordedUpload;
import io.s3integrity.testing.Recording;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Any bytes, read as a request's head. */
record Head(String method, String target, List<Map.Entry<String, String>> fields) {
  static List<byte[]> recorded() {
    return Stream.concat(
            Recording.all().stream().map(Recording::bytes),
            RecordedUpload.all().stream().map(RecordedUpload::bytes))
        .map(each -> Bytes.text(each).split("\r\n\r\n", 2)[0].replace(" HTTP/1.1", ""))
        .map(Bytes::wire)
        .toList();
  }

  static Head parse(byte[] input) {
    String[] lines = Bytes.text(input).split("\r\n", -1);
    String[] start = (lines[0] + " ").split(" ", -1);
    return new Head(
        start[0],
        start[1],
        Stream.of(lines)
            .skip(1)
            .map(line -> line.split(":", 2))
            .filter(pair -> pair.length == 2)
            .map(pair -> Map.entry(pair[0], pair[1].strip()))
            .toList());
  }

  Headers headers() {
    return Headers.of(fields);
  }
}
