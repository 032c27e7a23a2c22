package io.s3integrity.http;

import io.s3integrity.chunked.AwsChunkedDecoder;
import io.s3integrity.chunked.AwsChunkedFormat;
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

  VerifyingInputStream open(InputStream body, Supplier<Headers> trailers, Hashing hashing) {
    var end = new MessageEnd(this, trailers);
    return format.isPresent()
        ? AwsChunkedDecoder.open(end.watch(body), format.get(), end.expectations(), hashing)
        : VerifyingInputStream.of(end.watch(body), end.expectations(), hashing);
  }

  BodyVerifier newVerifier(Supplier<Headers> trailers, Hashing hashing) {
    var end = new MessageEnd(this, trailers);
    return new HttpBodyVerifier(
        end,
        format.isPresent()
            ? AwsChunkedDecoder.of(format.get(), end.expectations(), hashing)
            : PayloadVerifier.of(end.expectations(), hashing));
  }
}
