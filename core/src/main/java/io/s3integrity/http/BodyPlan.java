package io.s3integrity.http;

import io.s3integrity.chunked.AwsChunkedDecoder;
import io.s3integrity.chunked.AwsChunkedFormat;
import io.s3integrity.internal.form.FormFileStream;
import io.s3integrity.internal.form.FormFileVerifier;
import io.s3integrity.internal.form.FormRest;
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
 * @param form what ends the payload, if the body is the rest of a form
 * @param wireLength the length of an aws-chunked body, framing included
 * @param httpTrailer the checksum announced for the HTTP trailers of a plain body
 */
record BodyPlan(
    Expectations expectations,
    Optional<AwsChunkedFormat> format,
    Optional<FormRest> form,
    OptionalLong wireLength,
    Optional<String> httpTrailer,
    boolean checksTrailerValue) {

  BodyPlan inForm(FormRest rest) {
    return new BodyPlan(
        expectations, format, Optional.of(rest), wireLength, httpTrailer, checksTrailerValue);
  }

  VerifyingInputStream open(InputStream body, Supplier<Headers> trailers, Hashing hashing) {
    var end = new MessageEndCheck(this, trailers);
    InputStream watched = end.watch(body);
    if (format.isPresent()) {
      return AwsChunkedDecoder.open(watched, format.get(), end.expectations(), hashing);
    }
    return VerifyingInputStream.of(
        form.isPresent() ? new FormFileStream(watched, form.get()) : watched,
        end.expectations(),
        hashing);
  }

  BodyVerifier newVerifier(Supplier<Headers> trailers, Hashing hashing) {
    var end = new MessageEndCheck(this, trailers);
    if (format.isPresent()) {
      return new HttpBodyVerifier(
          end, AwsChunkedDecoder.of(format.get(), end.expectations(), hashing));
    }
    var plain = PayloadVerifier.of(end.expectations(), hashing);
    return new HttpBodyVerifier(
        end, form.isPresent() ? new FormFileVerifier(form.get(), plain) : plain);
  }
}
