package io.s3integrity.server;

import io.s3integrity.call.Address;
import io.s3integrity.call.Answer;
import io.s3integrity.call.CopyCall;
import io.s3integrity.call.DeleteCall;
import io.s3integrity.call.IoFunction;
import io.s3integrity.call.PutCall;
import io.s3integrity.call.ReadCall;
import io.s3integrity.call.StoredObject;
import io.s3integrity.verify.VerifiedPayload;
import java.io.IOException;
import java.util.Optional;

/** The storage behind the calls on objects. */
record ObjectCalls(Store store) {
  RequestAction put(PutCall put) throws IOException {
    put.checkConditions(store::find);
    return RequestAction.staging(
        store.stage(),
        (file, payload) -> {
          var object = new MetadataEntry(put.address(), put.finish(payload, store::find));
          store.commit(file, object, () -> put.checkConditions(store::find));
          return put.answer();
        });
  }

  Answer copy(CopyCall copy) throws IOException {
    copy.checkConditions(store::find);
    try (StoredFile source = store.open(copy.source());
        StagedFile file = store.stage()) {
      VerifiedPayload payload =
          file.copyFrom(copy.open(source.value(), source::open), source::path);
      var object = new MetadataEntry(copy.address(), copy.finish(payload, store::find));
      store.commit(file, object, () -> copy.checkConditions(store::find));
      return copy.answer();
    }
  }

  Answer read(ReadCall read) throws IOException {
    StoredFile file = store.open(read.address());
    try {
      return read.answer(file.value(), file::open);
    } finally {
      file.closeUnlessOpened();
    }
  }

  /** In a list, a failure becomes the error of one key, so it is logged here. */
  Answer delete(DeleteCall delete) throws IOException {
    IoFunction<Address, Optional<StoredObject>> objects =
        address -> {
          try {
            return store.find(address);
          } catch (IOException e) {
            throw Session.refusalFor(e);
          }
        };
    return delete.remove(
        objects,
        address -> {
          try {
            store.delete(address, () -> delete.checkConditions(objects));
          } catch (IOException e) {
            throw Session.refusalFor(e);
          }
        });
  }
}
