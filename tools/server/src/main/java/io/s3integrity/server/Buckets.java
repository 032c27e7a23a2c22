package io.s3integrity.server;

import java.io.IOException;
import java.util.Map;

/** ListBuckets, CreateBucket and DeleteBucket. */
record Buckets(Store store) {
  /** The server has no accounts, but clients expect one. */
  static void addOwner(Xml xml, String element) {
    xml.open(element).add("ID", "example").add("DisplayName", "example").close();
  }

  Reply list() throws IOException {
    var xml = new Xml("ListAllMyBucketsResult");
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
    return Reply.xml(xml.close());
  }

  Reply create(Request request) throws IOException {
    store.createBucket(request.address().bucket());
    return Reply.ok(Map.of("location", "/" + request.address().bucket()));
  }

  Reply delete(Request request) throws IOException {
    store.deleteBucket(request.address().bucket());
    return Reply.noContent();
  }
}
