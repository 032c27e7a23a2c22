package io.s3integrity.internal.files;

import io.s3integrity.verify.Expectations;
import io.s3integrity.verify.VerifiedPayload;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.LongConsumer;

/** How one file is cut and hashed, and what is made of its parts. */
public interface ReadPlan<T> {
  Expectations expectations();

  /** Says how to cut a regular file of this size, or nothing if it need not be read. */
  Optional<PartLayout> begin(long size);

  /** Takes the parts of that layout, or none. */
  T end(List<VerifiedPayload> parts) throws IOException;

  /** Stands in for those two where the content can be read only from start to end. */
  T ofStream(InputStream content, LongConsumer progress) throws IOException;

  /** Cuts every file in the same way. */
  record Fixed<T>(
      PartLayout layout, Expectations expectations, Function<List<VerifiedPayload>, T> fromParts)
      implements ReadPlan<T> {
    @Override
    public Optional<PartLayout> begin(long size) {
      return Optional.of(layout);
    }

    @Override
    public T end(List<VerifiedPayload> parts) {
      return fromParts.apply(parts);
    }

    @Override
    public T ofStream(InputStream content, LongConsumer progress) throws IOException {
      return end(layout.hash(content, expectations, progress));
    }
  }
}
