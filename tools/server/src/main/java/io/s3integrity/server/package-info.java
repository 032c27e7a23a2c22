/**
 * A small S3 server that shows how to embed the library. It only routes and stores: every integrity
 * rule is the library's. Read {@code ExampleServer}, {@code Router} and then {@code ObjectWrites}.
 */
@NullMarked
package io.s3integrity.server;

import org.jspecify.annotations.NullMarked;
