import org.jspecify.annotations.NullMarked;

/** Generators of S3 uploads, and a contract suite for any S3-compatible server. */
@NullMarked
module io.s3integrity.testkit {
  requires com.dynatrace.hash4j;
  requires org.apache.commons.codec;
  requires org.apache.httpcomponents.core5.httpcore5;
  requires transitive net.jqwik.api;
  requires transitive org.jspecify;
  requires transitive org.junit.jupiter.api;

  exports io.s3integrity.testkit;
}
