package io.s3integrity.cli;

import io.s3integrity.cli.listing.Listed;
import io.s3integrity.cli.listing.Spool;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;

/** An object and its file, whose name is relative to the folder. */
record ObjectWithFile(Listed object, String file, long fileSize) implements Spool.Item {
  boolean sizesAgree() {
    return object.size().orElse(fileSize) == fileSize;
  }

  @Override
  public void writeTo(DataOutput out) throws IOException {
    object.writeTo(out);
    out.writeUTF(file);
    out.writeLong(fileSize);
  }

  static ObjectWithFile readFrom(DataInput in) throws IOException {
    return new ObjectWithFile(Listed.readFrom(in), in.readUTF(), in.readLong());
  }
}
