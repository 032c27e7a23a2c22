import org.jspecify.annotations.NullMarked;

/** Checks what an S3-compatible object store is sent, stores and serves. */
@NullMarked
module io.s3integrity.core {
  requires com.dynatrace.hash4j;
  requires java.xml;
  requires org.apache.commons.codec;
  requires transitive org.jspecify;

  exports io.s3integrity;
  exports io.s3integrity.auth;
  exports io.s3integrity.chunked;
  exports io.s3integrity.download;
  exports io.s3integrity.error;
  exports io.s3integrity.file;
  exports io.s3integrity.hash;
  exports io.s3integrity.http;
  exports io.s3integrity.multipart;
  exports io.s3integrity.object;
  exports io.s3integrity.stream;
  exports io.s3integrity.verify;
}
