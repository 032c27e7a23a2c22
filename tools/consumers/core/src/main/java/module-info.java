module consumer {
  requires io.s3integrity.core;
}
