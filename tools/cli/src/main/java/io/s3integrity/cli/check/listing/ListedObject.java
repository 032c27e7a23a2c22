package io.s3integrity.cli.check.listing;

import io.s3integrity.Checksum;
import io.s3integrity.ChecksumAlgorithm;
import io.s3integrity.cli.values.StatedDigests;
import io.s3integrity.cli.values.StatedDigests.ETagKind;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;

/**
 * One object of a listing.
 *
 * @param names its key, and then what else the key may mean where the format leaves that open
 * @param keyOnServer its whole key, if there is a server to ask about it
 */
@SuppressWarnings("EnumOrdinal") // A spool is read by the process that wrote it.
public record ListedObject(
    List<String> names, OptionalLong size, StatedDigests digests, Optional<String> keyOnServer)
    implements DiskSpool.Item {
  public String name() {
    return names.get(0);
  }

  public ListedObject withNames(List<String> others) {
    return new ListedObject(others, size, digests, keyOnServer);
  }

  public ListedObject withDigests(StatedDigests others) {
    return new ListedObject(names, size, others, keyOnServer);
  }

  @Override
  public void writeTo(DataOutput out) throws IOException {
    out.writeByte(names.size());
    for (String name : names) {
      out.writeUTF(name);
    }
    DiskSpool.writeOptional(out, size);
    DiskSpool.writeOptional(out, digests.hash());
    out.writeByte(digests.kind().ordinal());
    out.writeByte(digests.checksums().size());
    for (Checksum checksum : digests.checksums()) {
      out.writeUTF(checksum.algorithm().name());
      out.writeUTF(checksum.toString());
    }
    DiskSpool.writeOptional(out, keyOnServer);
  }

  public static ListedObject readFrom(DataInput in) throws IOException {
    List<String> names = new ArrayList<>();
    for (int left = in.readByte(); left > 0; left--) {
      names.add(in.readUTF());
    }
    OptionalLong size = DiskSpool.readOptionalLong(in);
    Optional<String> hash = DiskSpool.readOptionalText(in);
    ETagKind kind = ETagKind.values()[in.readByte()];
    List<Checksum> checksums = new ArrayList<>();
    for (int left = in.readByte(); left > 0; left--) {
      checksums.add(Checksum.parse(ChecksumAlgorithm.valueOf(in.readUTF()), in.readUTF()));
    }
    return new ListedObject(
        names, size, new StatedDigests(hash, kind, checksums), DiskSpool.readOptionalText(in));
  }
}
