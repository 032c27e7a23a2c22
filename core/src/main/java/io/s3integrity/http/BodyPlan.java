package io.s3integrity.http;

import static java.util.Objects.requireNonNull;

import io.s3integrity.chunked.AwsChunkedFormat;
import io.s3integrity.internal.io.WireSource;
import io.s3integrity.verify.BodyVerifier;
import io.s3integrity.verify.Expectations;
import io.s3integrity.verify.Hashing;
import io.s3integrity.verify.VerifyingInputStream;
import java.io.InputStream;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.BiFunction;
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
    requireNonNull(trailers);
    BiFunction<Expectations, Hashing, BodyVerifier> engines =
        (expected, chosen) -> new HttpBodyVerifier(this, trailers, expected, chosen);
    return VerifyingInputStream.of(new WireSource<>(body, engines), expectations, hashing);
  }

  BodyVerifier newVerifier(Supplier<Headers> trailers, Hashing hashing) {
    return new HttpBodyVerifier(this, trailers, expectations, hashing);
  }
}
