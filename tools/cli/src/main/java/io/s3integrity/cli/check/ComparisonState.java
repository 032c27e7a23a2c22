package io.s3integrity.cli.check;

import io.s3integrity.cli.check.listing.DiskSpool;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;

/** Where the comparison of a pair stands. */
sealed interface ComparisonState extends DiskSpool.Item {
  record Settled(KeyFinding finding) implements ComparisonState {
    @Override
    public void writeTo(DataOutput out) throws IOException {
      out.writeBoolean(true);
      finding.writeTo(out);
    }
  }

  /**
   * The part sizes of the other objects may yet settle it.
   *
   * @param valuesTried how many of its values have been compared, each with a full search
   */
  record Open(ObjectWithFile pair, int valuesTried) implements ComparisonState {
    @Override
    public void writeTo(DataOutput out) throws IOException {
      out.writeBoolean(false);
      pair.writeTo(out);
      out.writeByte(valuesTried);
    }
  }

  static ComparisonState readFrom(DataInput in) throws IOException {
    return in.readBoolean()
        ? new Settled(KeyFinding.readFrom(in))
        : new Open(ObjectWithFile.readFrom(in), in.readByte());
  }
}
