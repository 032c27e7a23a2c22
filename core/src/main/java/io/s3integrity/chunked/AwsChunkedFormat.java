package io.s3integrity.chunked;

import io.s3integrity.ChecksumAlgorithm;
import io.s3integrity.internal.Require;
import io.s3integrity.internal.Text;
import io.s3integrity.internal.header.HeaderValues;
import java.util.Locale;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** How one aws-chunked body is framed and signed, as its request announced. Immutable. */
public final class AwsChunkedFormat {
  final PayloadMode mode;
  final @Nullable SignatureSeed seed;
  final @Nullable String trailerName;
  final boolean trailerOptional;
  final boolean checksTrailerValue;
  final boolean allowsShortChunks;
  private final @Nullable ChecksumAlgorithm trailerAlgorithm;

  private AwsChunkedFormat(Builder builder) {
    mode = builder.mode;
    seed = builder.skipsSignatures ? null : builder.seed;
    trailerName = builder.trailerName;
    trailerAlgorithm = builder.trailerAlgorithm;
    trailerOptional = builder.trailerOptional;
    checksTrailerValue = builder.checksTrailerValue;
    allowsShortChunks = builder.allowsShortChunks;
  }

  /**
   * Starts a format with S3's rules and no trailer.
   *
   * @throws IllegalArgumentException if the mode is not a streaming one
   */
  public static Builder builder(PayloadMode mode) {
    if (!mode.isChunked()) {
      throw new IllegalArgumentException(mode + " is not an aws-chunked mode");
    }
    return new Builder(mode);
  }

  Optional<ChecksumAlgorithm> trailerAlgorithm() {
    return Optional.ofNullable(trailerAlgorithm);
  }

  /** Collects a format. */
  public static final class Builder {
    private final PayloadMode mode;
    private @Nullable SignatureSeed seed;
    private boolean skipsSignatures;
    private @Nullable String trailerName;
    private @Nullable ChecksumAlgorithm trailerAlgorithm;
    private boolean trailerOptional;
    private boolean checksTrailerValue = true;
    private boolean allowsShortChunks;

    private Builder(PayloadMode mode) {
      this.mode = mode;
    }

    /** Checks the signatures that chain from this one. The key must serve the mode. */
    public Builder seed(SignatureSeed seed) {
      Require.that(mode.hasChunkSignatures(), mode + " has no signatures");
      Require.that(seed.key().serves(mode), "This kind of key cannot check " + mode);
      this.seed = seed;
      return this;
    }

    /** Accepts any signatures unchecked. */
    public Builder withoutSignatureChecks() {
      skipsSignatures = true;
      return this;
    }

    /** Expects and checks a trailer: an {@code x-amz-checksum-*} name, or {@code content-md5}. */
    public Builder trailer(String name) {
      trailerAlgorithm =
          HeaderValues.trailerAlgorithm(name)
              .orElseThrow(
                  () ->
                      new IllegalArgumentException("Not a checksum trailer: " + Text.quote(name)));
      trailerName = name.toLowerCase(Locale.ROOT);
      return this;
    }

    /** Lets the trailer be absent, for a request that gave the same checksum in a header. */
    public Builder withAbsentTrailerAllowed() {
      trailerOptional = true;
      return this;
    }

    /** Accepts any well-formed value in the trailer. The result has the computed one. */
    public Builder withoutChecksumValueChecks() {
      checksTrailerValue = false;
      return this;
    }

    /** Accepts chunks under 8192 bytes anywhere, where S3 accepts only a last one. */
    public Builder withShortChunksAllowed() {
      allowsShortChunks = true;
      return this;
    }

    /**
     * Returns the format.
     *
     * @throws IllegalStateException if a signed mode has no seed, and checks were not skipped
     */
    public AwsChunkedFormat build() {
      if (mode.hasChunkSignatures() && seed == null && !skipsSignatures) {
        throw new IllegalStateException(mode + " needs seed(...) or withoutSignatureChecks()");
      }
      return new AwsChunkedFormat(this);
    }
  }
}
