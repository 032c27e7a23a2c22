package io.s3integrity.call;

import static java.util.Objects.requireNonNull;

import io.s3integrity.error.IntegrityException;
import io.s3integrity.error.RequestRefusedException;
import io.s3integrity.error.S3Error;
import io.s3integrity.http.Operation;
import io.s3integrity.internal.Require;
import io.s3integrity.internal.io.FailureLatch;
import io.s3integrity.object.DeleteRequest;
import io.s3integrity.object.WriteConditions;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * DeleteObject, or DeleteObjects with its list of keys.
 *
 * <pre>{@code
 * delete.readBody(body);
 * synchronized (lock) {
 *   return delete.remove(this::findObject, objects::remove);
 * }
 * }</pre>
 */
public final class DeleteCall extends S3Call {
  private record Removals(List<ConditionalWrite> objects, boolean isQuiet) {}

  /** The latch keeps a failed condition, also from a removal that swallows it. */
  private record Removing(ConditionalWrite object, FailureLatch latch) {}

  private final Set<Address> denied = new HashSet<>();
  private @Nullable Removals removals;
  private @Nullable Removing removing;

  DeleteCall(CallHead head) throws IntegrityException {
    super(head, head.is("DeleteObjects") ? Operation.DELETE_OBJECTS : Operation.OTHER);
    if (!isOfList()) {
      var conditions = WriteConditions.ofDelete(head.headers, head.policy.profile());
      removals =
          new Removals(List.of(new ConditionalWrite(head.versionedAddress(), conditions)), false);
    }
  }

  private boolean isOfList() {
    return key().isEmpty();
  }

  /** All of a list is read first, so that a request that is refused has removed nothing. */
  @Override
  void read(InputStream source) throws IOException {
    if (!isOfList()) {
      super.read(source);
      return;
    }
    DeleteRequest list = DeleteRequest.parse(body.open(source));
    List<ConditionalWrite> objects = new ArrayList<>();
    for (DeleteRequest.Target each : list.objects()) {
      objects.add(
          new ConditionalWrite(
              head.addressing.address(bucket().orElseThrow(), each.key(), each.versionId()),
              WriteConditions.ofDelete(each, head.policy.profile())));
    }
    removals = new Removals(objects, list.quiet());
  }

  /**
   * Returns the objects to remove, in the client's order. {@link #key()} is empty for a list, so
   * check the signer's right to these.
   *
   * @throws IllegalStateException if a list has not been read with {@link #readBody}
   */
  public List<Address> addresses() {
    return removals().objects().stream().map(ConditionalWrite::address).toList();
  }

  /** Has one of the objects reported as {@code AccessDenied}, and neither looked up nor removed. */
  public void deny(Address address) {
    denied.add(requireNonNull(address));
  }

  /**
   * Has each object removed whose conditions hold, and returns the answer. A missing object counts
   * as removed. In a list, a refusal or a failure of I/O is reported for its own key, and the rest
   * go on, so log such a failure where it happens.
   *
   * @param objects finds the object that an address holds now
   * @param removal removes one object, or throws
   * @throws IntegrityException for DeleteObject: 403, 412, or 404 for {@code If-Match} without an
   *     object
   * @throws IllegalStateException if a list has not been read with {@link #readBody}
   */
  public Answer remove(
      IoFunction<Address, Optional<StoredObject>> objects, IoConsumer<Address> removal)
      throws IOException {
    Removals all = progress.call(this::removals);
    requireVerdict();
    if (!isOfList()) {
      remove(all.objects().get(0), objects, removal);
      return Answer.empty(204, Map.of());
    }
    var result = new ResponseXml("DeleteResult");
    for (ConditionalWrite each : all.objects()) {
      try {
        remove(each, objects, removal);
        if (!all.isQuiet()) {
          result.add(about(each.address(), "Deleted"));
        }
      } catch (IOException | UncheckedIOException failure) {
        S3Error error = IntegrityException.answerTo(failure).error();
        result.add(
            about(each.address(), "Error")
                .add("Code", error.code())
                .add("Message", error.message()));
      }
    }
    return result.toAnswer();
  }

  private void remove(
      ConditionalWrite object,
      IoFunction<Address, Optional<StoredObject>> objects,
      IoConsumer<Address> removal)
      throws IOException {
    if (denied.contains(object.address())) {
      throw accessDenied();
    }
    if (Addressing.key(object.address().key()).isEmpty()) {
      throw new RequestRefusedException(
          S3Error.of(400, "UserKeyMustBeSpecified", "A key must be specified."));
    }
    object.check(objects);
    var latch = new FailureLatch();
    removing = new Removing(object, latch);
    try {
      removal.accept(object.address());
    } finally {
      removing = null;
    }
    latch.check();
  }

  /**
   * Evaluates again the conditions of the object that is being removed, for a removal that takes a
   * lock of its own.
   *
   * @throws IllegalStateException if it is not called from within the removal
   */
  public void checkConditions(IoFunction<Address, Optional<StoredObject>> objects)
      throws IOException {
    Removing now = Require.done(removing, "No object is being removed");
    now.latch().run(() -> now.object().check(objects));
  }

  private Removals removals() {
    return Require.done(removals, "The list has not been read: call readBody first");
  }

  private static ResponseXml about(Address address, String element) {
    var xml = new ResponseXml(element).add("Key", address.key());
    address.versionId().ifPresent(id -> xml.add("VersionId", id));
    return xml;
  }
}
