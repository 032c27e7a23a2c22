package io.s3integrity.cli;

import io.s3integrity.cli.listing.Spool;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Optional;
import java.util.OptionalLong;

/**
 * What {@code check} has found of one key or file.
 *
 * @param reason absent for a match
 * @param partSize that of a match's parts, or of its first ones if the client doubled it
 */
@SuppressWarnings("EnumOrdinal") // A spool is read by the process that wrote it.
record Finding(
    String name, Verdict verdict, Optional<String> reason, OptionalLong partSize, Caveat caveat)
    implements Spool.Item {
  enum Caveat {
    NONE,
    /** Only the ETag differs, and nothing says that it is an MD5. */
    MAY_BE_ENCRYPTED,
    /** The reason is an error, which rules out any exit status but 2. */
    FAILED
  }

  static Finding match(String name, OptionalLong partSize) {
    return new Finding(name, Verdict.MATCH, Optional.empty(), partSize, Caveat.NONE);
  }

  static Finding of(String name, Verdict verdict, String reason) {
    return new Finding(name, verdict, Optional.of(reason), OptionalLong.empty(), Caveat.NONE);
  }

  static Finding failed(String name, Exception failure) {
    return of(name, Verdict.CANNOT_TELL, Causes.reason(failure)).with(Caveat.FAILED);
  }

  Finding with(Caveat other) {
    return new Finding(name, verdict, reason, partSize, other);
  }

  @Override
  public void writeTo(DataOutput out) throws IOException {
    out.writeUTF(name);
    out.writeByte(verdict.ordinal());
    Spool.writeOptional(out, reason);
    Spool.writeOptional(out, partSize);
    out.writeByte(caveat.ordinal());
  }

  static Finding readFrom(DataInput in) throws IOException {
    return new Finding(
        in.readUTF(),
        Verdict.values()[in.readByte()],
        Spool.readOptionalText(in),
        Spool.readOptionalLong(in),
        Caveat.values()[in.readByte()]);
  }
}
