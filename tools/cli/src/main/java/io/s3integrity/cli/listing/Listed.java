package io.s3integrity.cli.listing;

import io.s3integrity.Checksum;
import io.s3integrity.ChecksumAlgorithm;
import io.s3integrity.cli.listing.Digests.ETagKind;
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
public record Listed(
    List<String> names, OptionalLong size, Digests digests, Optional<String> keyOnServer)
    implements Spool.Item {
  public String name() {
    return names.get(0);
  }

  public Listed withNames(List<String> others) {
    return new Listed(others, size, digests, keyOnServer);
  }

  public Listed withDigests(Digests others) {
    return new Listed(names, size, others, keyOnServer);
  }

  @Override
  public void writeTo(DataOutput out) throws IOException {
    out.writeByte(names.size());
    for (String name : names) {
      out.writeUTF(name);
    }
    Spool.writeOptional(out, size);
    Spool.writeOptional(out, digests.hash());
    out.writeByte(digests.kind().ordinal());
    out.writeByte(digests.checksums().size());
    for (Checksum checksum : digests.checksums()) {
      out.writeUTF(checksum.algorithm().name());
      out.writeUTF(checksum.toString());
    }
    Spool.writeOptional(out, keyOnServer);
  }

  public static Listed readFrom(DataInput in) throws IOException {
    List<String> names = new ArrayList<>();
    for (int left = in.readByte(); left > 0; left--) {
      names.add(in.readUTF());
    }
    OptionalLong size = Spool.readOptionalLong(in);
    Optional<String> hash = Spool.readOptionalText(in);
    ETagKind kind = ETagKind.values()[in.readByte()];
    List<Checksum> checksums = new ArrayList<>();
    for (int left = in.readByte(); left > 0; left--) {
      checksums.add(Checksum.parse(ChecksumAlgorithm.valueOf(in.readUTF()), in.readUTF()));
    }
    return new Listed(names, size, new Digests(hash, kind, checksums), Spool.readOptionalText(in));
  }
}
