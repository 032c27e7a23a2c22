import org.jspecify.annotations.NullMarked;

/** A servlet filter that verifies S3 uploads. */
@NullMarked
module io.s3integrity.servlet {
  requires transitive io.s3integrity.core;
  requires transitive jakarta.servlet;

  exports io.s3integrity.servlet;
}
