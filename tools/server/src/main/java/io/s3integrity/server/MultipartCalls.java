package io.s3integrity.server;

import io.s3integrity.call.AbortUploadCall;
import io.s3integrity.call.Answer;
import io.s3integrity.call.CompleteUploadCall;
import io.s3integrity.call.CreateUploadCall;
import io.s3integrity.call.IoFunction;
import io.s3integrity.call.ListPartsCall;
import io.s3integrity.call.PartCall;
import io.s3integrity.call.PartCopyCall;
import io.s3integrity.verify.VerifiedPayload;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.atomic.AtomicReference;

/** The storage behind the calls of a multipart upload. */
record MultipartCalls(Store store, Uploads uploads) {
  Answer create(CreateUploadCall create) throws IOException {
    uploads.add(create.finish(uploads.newId()));
    return create.answer();
  }

  RequestAction putPart(PartCall part) throws IOException {
    return RequestAction.staging(
        store.stage(),
        (file, payload) -> {
          file.seal(new MetadataEntry(part.address(), part.finish(payload)));
          synchronized (uploads.lockOf(part.uploadId())) {
            part.checkUpload(uploads.find(part.uploadId()));
            file.moveTo(uploads.partPath(part.uploadId(), part.partNumber()));
          }
          return part.answer();
        });
  }

  Answer copyPart(PartCopyCall copy) throws IOException {
    String id = copy.uploadId();
    copy.checkUpload(uploads.find(id));
    try (StoredFile source = store.open(copy.source());
        StagedFile file = store.stage()) {
      var content = copy.open(uploads.find(id), source.value(), source::open);
      file.seal(
          new MetadataEntry(copy.address(), copy.finish(file.copyFrom(content, source::path))));
      synchronized (uploads.lockOf(id)) {
        copy.checkUpload(uploads.find(id));
        file.moveTo(uploads.partPath(id, copy.partNumber()));
      }
      return copy.answer();
    }
  }

  Answer listParts(ListPartsCall list) throws IOException {
    synchronized (uploads.lockOf(list.uploadId())) {
      return list.answer(uploads.find(list.uploadId()), uploads.parts(list.uploadId()));
    }
  }

  Answer complete(CompleteUploadCall complete) throws IOException {
    String id = complete.uploadId();
    // The lock keeps the parts as they were when the list was compared with them.
    synchronized (uploads.lockOf(id)) {
      if (complete.prepare(uploads.find(id), uploads.parts(id), store::find)) {
        assemble(complete);
        uploads.remove(id);
      }
    }
    return complete.answer();
  }

  private void assemble(CompleteUploadCall complete) throws IOException {
    var part = new AtomicReference<Path>();
    IoFunction<Integer, InputStream> parts =
        number -> {
          part.set(uploads.partPath(complete.uploadId(), number));
          return Files.newInputStream(part.get());
        };
    try (StagedFile file = store.stage()) {
      VerifiedPayload payload = file.copyFrom(complete.open(parts), part::get);
      var object = new MetadataEntry(complete.address(), complete.finish(payload, store::find));
      store.commit(file, object, () -> complete.checkConditions(store::find));
    }
  }

  Answer abort(AbortUploadCall abort) throws IOException {
    return abort.remove(uploads.find(abort.uploadId()), uploads::remove);
  }
}
