package io.s3integrity.cli.check;

import io.s3integrity.cli.check.listing.DiskSpool;
import io.s3integrity.cli.process.FailureText;
import io.s3integrity.cli.values.FileVerdict;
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
record KeyFinding(
    String name, FileVerdict verdict, Optional<String> reason, OptionalLong partSize, Caveat caveat)
    implements DiskSpool.Item {
  enum Caveat {
    NONE,
    /** Only the ETag differs, and nothing says that it is an MD5. */
    MAY_BE_ENCRYPTED,
    /** The reason is an error, which rules out any exit status but 2. */
    FAILED
  }

  static KeyFinding match(String name, OptionalLong partSize) {
    return new KeyFinding(name, FileVerdict.MATCH, Optional.empty(), partSize, Caveat.NONE);
  }

  static KeyFinding of(String name, FileVerdict verdict, String reason) {
    return new KeyFinding(name, verdict, Optional.of(reason), OptionalLong.empty(), Caveat.NONE);
  }

  static KeyFinding failed(String name, Exception failure) {
    return of(name, FileVerdict.CANNOT_TELL, FailureText.reason(failure)).with(Caveat.FAILED);
  }

  KeyFinding with(Caveat other) {
    return new KeyFinding(name, verdict, reason, partSize, other);
  }

  @Override
  public void writeTo(DataOutput out) throws IOException {
    out.writeUTF(name);
    out.writeByte(verdict.ordinal());
    DiskSpool.writeOptional(out, reason);
    DiskSpool.writeOptional(out, partSize);
    out.writeByte(caveat.ordinal());
  }

  static KeyFinding readFrom(DataInput in) throws IOException {
    return new KeyFinding(
        in.readUTF(),
        FileVerdict.values()[in.readByte()],
        DiskSpool.readOptionalText(in),
        DiskSpool.readOptionalLong(in),
        Caveat.values()[in.readByte()]);
  }
}
