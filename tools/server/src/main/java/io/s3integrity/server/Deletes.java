package io.s3integrity.server;

import io.s3integrity.error.S3Error;
import io.s3integrity.http.Profile;
import io.s3integrity.object.DeleteRequest;
import io.s3integrity.object.WriteConditions;
import io.s3integrity.verify.VerifyingInputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/** DeleteObject and DeleteObjects. */
record Deletes(Store store, Profile profile) {
  private record Deletion(Address address, WriteConditions conditions) {}

  Reply one(Request request) throws IOException {
    store.delete(request.address(), WriteConditions.ofDelete(request.headers(), profile));
    return Reply.noContent();
  }

  Reply many(Request request, VerifyingInputStream body) throws IOException {
    DeleteRequest list = DeleteRequest.parse(body);
    // All are read first, so that a request that is refused has deleted nothing.
    List<Deletion> deletions = new ArrayList<>();
    for (DeleteRequest.Target object : list.objects()) {
      Refusals.requireNullVersion("VersionId", object.versionId());
      deletions.add(
          new Deletion(
              new Address(request.address().bucket(), object.key()),
              WriteConditions.ofDelete(object, profile)));
    }
    var xml = new Xml("DeleteResult");
    for (Deletion each : deletions) {
      try {
        store.delete(each.address(), each.conditions());
        if (!list.quiet()) {
          xml.open("Deleted").add("Key", each.address().key()).close();
        }
      } catch (IOException failure) {
        S3Error error = Session.errorOf(failure);
        xml.open("Error")
            .add("Key", each.address().key())
            .add("Code", error.code())
            .add("Message", error.message())
            .close();
      }
    }
    return Reply.xml(xml);
  }
}
