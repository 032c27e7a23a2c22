package io.s3integrity.server;

import io.s3integrity.call.Answer;
import io.s3integrity.call.OtherCall;
import java.io.IOException;

/** ListBuckets, CreateBucket and DeleteBucket. */
record Buckets(Store store) {
  /** The server has no accounts, but clients expect one. */
  static void addOwner(ListingXml xml, String element) {
    xml.open(element).add("ID", "example").add("DisplayName", "example").close();
  }

  Answer list(OtherCall call) throws IOException {
    var xml = new ListingXml("ListAllMyBucketsResult");
    addOwner(xml, "Owner");
    xml.open("Buckets");
    store
        .buckets()
        .forEach(
            (name, created) ->
                xml.open("Bucket")
                    .add("Name", name)
                    .add("CreationDate", Dates.xml(created))
                    .close());
    return xml.close().answer(call);
  }

  Answer create(OtherCall call) throws IOException {
    String name = call.bucket().orElseThrow();
    store.createBucket(name);
    return call.answer(200).with("location", "/" + name);
  }

  Answer delete(OtherCall call) throws IOException {
    store.deleteBucket(call.bucket().orElseThrow());
    return call.answer(204);
  }
}
