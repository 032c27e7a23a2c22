package io.s3integrity.http;

import io.s3integrity.chunked.AwsChunkedDecoder;
import io.s3integrity.chunked.AwsChunkedFormat;
import io.s3integrity.internal.header.HeaderValues;
import io.s3integrity.verify.BodyVerifier;
import io.s3integrity.verify.Expectations;
import io.s3integrity.verify.Hashing;
import io.s3integrity.verify.PayloadVerifier;
import io.s3integrity.verify.VerifyingInputStream;
import java.io.InputStream;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.Supplier;

/**
 * How to read the body of a request whose headers have passed.
 *
 * @param wireLength the length of an aws-chunked body, framing included
 * @param httpTrailer the checksum announced for the HTTP trailers of a plain body
 */
record BodyPlan(
    Expectations expectations,
    Optional<AwsChunkedFormat> format,
    OptionalLong wireLength,
    Optional<String> httpTrailer,
    boolean checksTrailerValue) {

  VerifyingInputStream open(InputStream body, Supplier<Headers> trailers) {
    var end = new HttpEnd(this, trailers);
    InputStream wire = end.watch(body);
    return format
        .map(chunked -> AwsChunkedDecoder.open(wire, chunked, expectations))
        .orElseGet(() -> VerifyingInputStream.of(wire, withTrailerFrom(end)));
  }

  BodyVerifier newVerifier(Supplier<Headers> trailers, Hashing hashing) {
    var end = new HttpEnd(this, trailers);
    return end.watch(
        format.isPresent()
            ? AwsChunkedDecoder.of(format.get(), expectations, hashing)
            : PayloadVerifier.of(withTrailerFrom(end), hashing));
  }

  private Expectations withTrailerFrom(HttpEnd end) {
    return httpTrailer
        .filter(name -> checksTrailerValue)
        .flatMap(HeaderValues::trailerAlgorithm)
        .map(
            algorithm ->
                expectations.toBuilder().trailingChecksum(algorithm, end::checksum).build())
        .orElse(expectations);
  }
}
