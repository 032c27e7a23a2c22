package io.s3integrity.file;

import io.s3integrity.verify.Expectations;
import io.s3integrity.verify.VerifiedPayload;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.LongConsumer;

/** What one job does with its file. */
interface Reading<T> {
  Expectations expectations();

  /** Says how to cut a regular file of this size, or nothing if it need not be read. */
  Optional<Cut> begin(long size);

  /** Takes the parts of that cut, or none. */
  T end(List<VerifiedPayload> parts) throws IOException;

  /** Stands in for those two where the content can be read only from start to end. */
  T ofStream(InputStream content, LongConsumer progress) throws IOException;

  /** Cuts every file in the same way. */
  record Fixed<T>(Cut cut, Expectations expectations, Function<List<VerifiedPayload>, T> fromParts)
      implements Reading<T> {
    @Override
    public Optional<Cut> begin(long size) {
      return Optional.of(cut);
    }

    @Override
    public T end(List<VerifiedPayload> parts) {
      return fromParts.apply(parts);
    }

    @Override
    public T ofStream(InputStream content, LongConsumer progress) throws IOException {
      return end(cut.hash(content, expectations, progress));
    }
  }
}
