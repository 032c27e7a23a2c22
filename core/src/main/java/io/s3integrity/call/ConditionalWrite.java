package io.s3integrity.call;

import static java.util.Objects.requireNonNull;

import io.s3integrity.object.WriteConditions;
import java.io.IOException;
import java.util.Optional;

/** An object that is to be replaced or removed, and what the request demands of it. */
record ConditionalWrite(Address address, WriteConditions conditions) {
  /** Without conditions nothing is looked up, so even a damaged object can be replaced. */
  void check(IoFunction<Address, Optional<StoredObject>> objects) throws IOException {
    requireNonNull(objects);
    if (!conditions.isEmpty()) {
      conditions.check(
          address.key(),
          objects
              .apply(address)
              .map(now -> new WriteConditions.Current(now.record().etag(), now.lastModified())));
    }
  }
}
