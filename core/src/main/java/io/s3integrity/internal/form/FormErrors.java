package io.s3integrity.internal.form;

import io.s3integrity.error.InvalidHeaderException;
import io.s3integrity.error.MalformedFramingException;
import io.s3integrity.error.RequestRefusedException;
import io.s3integrity.error.S3Error;
import io.s3integrity.internal.header.S3Errors;
import io.s3integrity.internal.signing.SigningErrors;

/** S3's refusals of a form. */
public final class FormErrors {
  private FormErrors() {}

  public static RequestRefusedException notAForm() {
    return new RequestRefusedException(
        S3Error.of(
                412,
                "PreconditionFailed",
                "At least one of the pre-conditions you specified did not hold")
            .with("Condition", "Bucket POST must be of the enclosure-type multipart/form-data"));
  }

  public static InvalidHeaderException missing(String field) {
    String message =
        "Bucket POST must contain a field named '%s'.  If it is specified, please check the order of the fields.";
    return new InvalidHeaderException(
        S3Errors.invalidArgument(message.formatted(field), field, ""), field, null);
  }

  public static InvalidHeaderException invalid(String message, String name, String value) {
    String shown = shown(name, value);
    return new InvalidHeaderException(S3Errors.invalidArgument(message, name, shown), name, shown);
  }

  static String shown(String name, String value) {
    return SigningErrors.isSecret(name) || name.endsWith("signature")
        ? SigningErrors.HIDDEN
        : value;
  }

  static MalformedFramingException malformed(String detail) {
    return new MalformedFramingException(
        S3Error.of(
            400,
            "MalformedPOSTRequest",
            "The body of your POST request is not well-formed multipart/form-data."),
        detail);
  }

  static RequestRefusedException fieldsTooLong() {
    return new RequestRefusedException(
        S3Error.of(
                400,
                "MaxPostPreDataLengthExceeded",
                "Your POST request fields preceding the upload file were too large.")
            .with("MaxPostPreDataLengthBytes", FormFields.MAX_LENGTH));
  }

  static RequestRefusedException invalidPolicy(String why) {
    return new RequestRefusedException(
        S3Error.of(400, "InvalidPolicyDocument", "Invalid Policy: " + why));
  }

  static RequestRefusedException deniedByPolicy(String why) {
    return new RequestRefusedException(
        S3Error.of(403, "AccessDenied", "Invalid according to Policy: " + why));
  }
}
