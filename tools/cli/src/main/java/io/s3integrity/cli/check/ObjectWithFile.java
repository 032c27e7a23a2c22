package io.s3integrity.cli.check;

import io.s3integrity.cli.check.listing.DiskSpool;
import io.s3integrity.cli.check.listing.ListedObject;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;

/** An object and its file, whose name is relative to the folder. */
record ObjectWithFile(ListedObject object, String file, long fileSize) implements DiskSpool.Item {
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
    return new ObjectWithFile(ListedObject.readFrom(in), in.readUTF(), in.readLong());
  }
}
