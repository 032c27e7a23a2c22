package io.s3integrity.http;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.s3integrity.chunked.PayloadMode;
import io.s3integrity.error.IntegrityException;
import io.s3integrity.error.InvalidHeaderException;
import io.s3integrity.error.RequestRefusedException;
import io.s3integrity.internal.Text;
import io.s3integrity.internal.form.Delimiter;
import io.s3integrity.internal.form.FormErrors;
import io.s3integrity.internal.form.FormFields;
import io.s3integrity.internal.form.FormRest;
import io.s3integrity.internal.form.PostPolicy;
import io.s3integrity.internal.form.TaggingField;
import io.s3integrity.internal.header.HeaderIndex;
import io.s3integrity.internal.header.HeaderNames;
import io.s3integrity.internal.header.HeaderValues;
import io.s3integrity.internal.header.S3Errors;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * Makes a PutObject's headers of a form's fields. No policy covers the request's own headers, so
 * none of those may describe the object.
 */
final class FormRules {
  private static final Set<String> CONDITIONS =
      Set.of("if-match", "if-none-match", "if-unmodified-since");

  /** As headers, these would tell of a signature, a framing or a copy that there is not. */
  private static final Set<String> ONLY_FIELDS =
      Set.of(
          "x-amz-algorithm",
          "x-amz-credential",
          "x-amz-signature",
          HeaderNames.CONTENT_SHA256,
          HeaderNames.DECODED_LENGTH,
          HeaderNames.COPY_SOURCE);

  private FormRules() {}

  static UploadRequest applyToFields(HeaderIndex fields, UploadPolicy policy)
      throws IntegrityException {
    return apply(fields, fields.get(FormFields.POLICY), policy);
  }

  static UploadRequest apply(
      HeaderIndex request, Headers sentFields, long fileOffset, UploadPolicy policy)
      throws IntegrityException {
    var rest = new FormRest(Delimiter.of(request), fileOffset, LengthRules.wireLength(request));
    var fields = FormFields.of(sentFields::forEach);
    Map<String, Optional<String>> corrections = new LinkedHashMap<>();
    for (String name : request.names()) {
      requireNothingToCheck(name, request);
      if (describesObject(name)) {
        corrections.put(name, Optional.empty());
      }
    }
    Map<String, String> headers = asHeaders(fields);
    headers.forEach((name, value) -> corrections.put(name, Optional.of(value)));
    var index = HeaderIndex.of(headers::forEach);
    if (index.has(HeaderNames.WRITE_OFFSET)) {
      throw index.refuse(
          HeaderNames.WRITE_OFFSET, S3Errors.notImplemented(HeaderNames.WRITE_OFFSET));
    }
    return apply(index, fields.get(FormFields.POLICY), policy).inForm(rest, corrections);
  }

  private static UploadRequest apply(
      HeaderIndex headers, Optional<String> postPolicy, UploadPolicy policy)
      throws IntegrityException {
    return new RequestRules(headers, new ParsedTarget("/"), Operation.PUT_OBJECT, policy)
        .applyToForm(postPolicy.flatMap(FormRules::sizeRange));
  }

  private static Optional<PostPolicy.SizeRange> sizeRange(String postPolicy) {
    try {
      return PostPolicy.parse(postPolicy).sizeRange();
    } catch (RequestRefusedException forWhoeverVerifiesThePolicy) {
      return Optional.empty();
    }
  }

  /** A digest of the whole form is not computed, and dropping a condition could lose an object. */
  private static void requireNothingToCheck(String name, HeaderIndex request)
      throws InvalidHeaderException {
    boolean needsCheck =
        switch (name) {
          case HeaderNames.CONTENT_MD5, HeaderNames.TRAILER, HeaderNames.WRITE_OFFSET -> true;
          case HeaderNames.CONTENT_SHA256 ->
              !request.get(name).equals(PayloadMode.UNSIGNED.literal());
          default -> HeaderValues.isChecksumHeader(name) || name.startsWith("x-amz-if-");
        };
    if (needsCheck) {
      throw FormErrors.invalid(
          "The specified header is not valid in this context",
          name,
          request.get(name).orElseThrow());
    }
  }

  private static boolean describesObject(String name) {
    return name.startsWith("x-amz-")
        || name.equals(HeaderNames.CONTENT_MD5)
        || HeaderNames.STORED.contains(name);
  }

  private static Map<String, String> asHeaders(FormFields fields) throws IntegrityException {
    Map<String, String> headers = new LinkedHashMap<>();
    for (Map.Entry<String, String> field : fields.asMap().entrySet()) {
      String name = field.getKey();
      if (name.equals("acl")) {
        add(headers, "x-amz-acl", field.getValue());
      } else if (name.equals("tagging")) {
        add(headers, "x-amz-tagging", TaggingField.asHeader(field.getValue()));
      } else if ((describesObject(name) && !ONLY_FIELDS.contains(name))
          || CONDITIONS.contains(name)) {
        add(headers, name, field.getValue());
      }
    }
    return headers;
  }

  /** A header has a character for each byte. */
  private static void add(Map<String, String> headers, String name, String text)
      throws InvalidHeaderException {
    String value = Text.stripBlanks(new String(text.getBytes(UTF_8), ISO_8859_1));
    if (!Text.isHeaderName(name) || !Text.fitsAHeader(value)) {
      throw FormErrors.invalid("The field cannot be kept as a header.", name, text);
    }
    if (headers.put(name, value) != null) {
      throw FormErrors.invalid("The field is repeated.", name, text);
    }
  }
}
