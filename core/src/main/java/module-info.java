import org.jspecify.annotations.NullMarked;

/**
 * Checks what an S3-compatible object store is sent, stores and serves. A new server starts with
 * {@link io.s3integrity.call.S3Gate}. To verify an upload and no more, use {@link
 * io.s3integrity.http.UploadRequest}.
 *
 * <p>These pages use a few terms of their own:
 *
 * <ul>
 *   <li>The <i>host</i> is the server that embeds this library.
 *   <li>A request's <i>head</i> is its first line and its headers, and its <i>body</i> is the rest.
 *   <li>The <i>payload</i> is the body without any aws-chunked framing: the bytes to store.
 *   <li>The <i>verdict</i> is the outcome of all checks on a payload. A good one gives a result,
 *       and a bad one an {@link io.s3integrity.error.IntegrityException}.
 *   <li>Bytes reach the host before the verdict. So it <i>stages</i> them where no client can read
 *       them, and <i>commits</i> them as the object after a good verdict.
 * </ul>
 */
@NullMarked
@SuppressWarnings("module") // The adapters are built later.
module io.s3integrity.core {
  requires com.dynatrace.hash4j;
  requires java.xml;
  requires org.apache.commons.codec;
  requires transitive org.jspecify;

  exports io.s3integrity;
  exports io.s3integrity.auth;
  exports io.s3integrity.call;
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
  exports io.s3integrity.internal.admission to
      io.s3integrity.netty,
      io.s3integrity.servlet;
  exports io.s3integrity.internal.wire to
      io.s3integrity.netty,
      io.s3integrity.servlet;
}
