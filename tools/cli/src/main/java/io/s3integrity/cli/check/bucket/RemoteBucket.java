package io.s3integrity.cli.check.bucket;

import static java.util.Objects.requireNonNullElse;

import io.s3integrity.cli.check.listing.ListedObject;
import io.s3integrity.cli.values.StatedDigests;
import io.s3integrity.cli.values.StatedDigests.ETagKind;
import java.io.Closeable;
import java.io.IOException;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.commons.io.function.IOConsumer;
import software.amazon.awssdk.services.s3.S3Client;
import software.amazon.awssdk.services.s3.model.EncodingType;
import software.amazon.awssdk.services.s3.model.ListObjectsV2Request;
import software.amazon.awssdk.services.s3.model.ListObjectsV2Response;
import software.amazon.awssdk.services.s3.model.ObjectStorageClass;
import software.amazon.awssdk.services.s3.model.S3Object;

/** A bucket on a server. It only reads, and never an object's content. Thread-safe. */
public final class RemoteBucket implements Closeable {
  /** Each failure takes several attempts, so a server that is gone would take hours. */
  private static final int MAX_FAILURES_IN_A_ROW = 16;

  private final S3Client client;
  private final String name;
  private final ObjectRequests calls;
  private final AtomicInteger failuresInARow = new AtomicInteger();

  public RemoteBucket(String name, ClientSettings settings) throws IOException {
    this.name = name;
    client = settings.newClient();
    calls = new ObjectRequests(client, name);
  }

  /** Gives each object whose key has the prefix, and throws unless those were all. */
  public void list(String prefix, IOConsumer<ListedObject> action) throws IOException {
    var request = ListObjectsV2Request.builder().bucket(name).encodingType(EncodingType.URL);
    if (!prefix.isEmpty()) {
      request.prefix(prefix);
    }
    Set<String> tokens = new HashSet<>();
    while (true) {
      ListObjectsV2Response page =
          CallFailure.attempt("ListObjectsV2", () -> client.listObjectsV2(request.build()));
      requireListing(page);
      for (S3Object object : page.contents()) {
        action.accept(listed(object));
      }
      String token = requireNonNullElse(page.nextContinuationToken(), "");
      if (!requireNonNullElse(page.isTruncated(), !token.isEmpty())) {
        return;
      }
      if (token.isEmpty() || !tokens.add(token)) {
        throw new IOException(
            "the listing is incomplete: the server gives no way to its next page");
      }
      request.continuationToken(token);
    }
  }

  /**
   * Asks for what the listing does not tell of an object.
   *
   * @throws IOException also if the object is no longer the one that was listed
   */
  public ObjectDescription describe(ListedObject object) throws IOException {
    if (failuresInARow.get() >= MAX_FAILURES_IN_A_ROW) {
      throw new IOException("the server was not asked about it, since it keeps failing");
    }
    try {
      ObjectDescription description = new ObjectInquiry(calls, object).describe();
      failuresInARow.set(0);
      return description;
    } catch (CallFailure e) {
      failuresInARow.addAndGet(e.isRefusal() ? 0 : 1);
      throw new IOException("the listing does not prove it, and " + e.getMessage(), e);
    }
  }

  @Override
  public void close() {
    client.close();
  }

  /** The SDK takes any other document, and none at all, for an empty page. */
  private static void requireListing(ListObjectsV2Response page) throws IOException {
    if (page.isTruncated() == null && page.name() == null && page.contents().isEmpty()) {
      throw new IOException("the server's answer to ListObjectsV2 is no listing");
    }
    if (!page.commonPrefixes().isEmpty()) {
      throw new IOException("the listing is incomplete: the server has left out folders");
    }
  }

  private ListedObject listed(S3Object object) throws IOException {
    if (object.key() == null || object.size() == null || object.size() < 0) {
      throw new IOException("the listing has an object without a key or a size");
    }
    boolean isInDirectoryBucket =
        name.endsWith("--x-s3") || object.storageClass() == ObjectStorageClass.EXPRESS_ONEZONE;
    return new ListedObject(
        List.of(object.key()),
        OptionalLong.of(object.size()),
        StatedDigests.ofETag(
            Optional.ofNullable(object.eTag()),
            isInDirectoryBucket ? ETagKind.OPAQUE : ETagKind.UNKNOWN),
        Optional.of(object.key()));
  }
}
