package io.s3integrity.call;

import static java.util.Objects.requireNonNull;

import io.s3integrity.error.IntegrityException;
import io.s3integrity.http.Operation;
import io.s3integrity.multipart.MultipartUpload;
import java.io.IOException;
import java.util.Map;
import java.util.Optional;

/** ListParts. */
public final class ListPartsCall extends S3Call {
  private final UploadName upload;
  private final PartPaging paging;

  ListPartsCall(CallHead head) throws IntegrityException {
    super(head, Operation.READ);
    upload = UploadName.in(head);
    paging = PartPaging.of(head, "");
  }

  /** Returns the object that the upload is to make. */
  public Address address() {
    return upload.address();
  }

  /** Returns the id under which to look the upload up. */
  public String uploadId() {
    return upload.id();
  }

  /**
   * Returns the page that the request asks for.
   *
   * @param stored what you have under {@link #uploadId()}, or empty if there is none
   * @param parts the values of all its parts by their numbers, in any order
   * @throws IntegrityException 404 {@code NoSuchUpload}
   */
  public Answer answer(Optional<StoredUpload> stored, Map<Integer, StoredObject> parts)
      throws IOException {
    requireVerdict();
    StoredUpload found = upload.require(stored);
    MultipartUpload rules = found.rules();
    ResponseXml xml =
        new ResponseXml("ListPartsResult")
            .add(address())
            .add("UploadId", uploadId())
            .add("StorageClass", StoredHeaders.storageClass(found.headers()))
            .add(rules.xmlValues());
    paging.addPage(
        xml,
        parts.keySet(),
        number -> {
          StoredObject part = requireNonNull(parts.get(number));
          return new ResponseXml("Part")
              .add("PartNumber", number)
              .addLastModified(part)
              .add(rules.xmlValues(part.record()))
              .add("Size", part.record().size());
        });
    return xml.toAnswer();
  }
}
