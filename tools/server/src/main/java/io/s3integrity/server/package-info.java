/**
 * A small S3 server that shows how to embed the library. It has storage, buckets and listings, and
 * every rule about an object is the library's. Read {@code ExampleServer}, {@code Router} and then
 * {@code ObjectCalls}.
 */
@NullMarked
package io.s3integrity.server;

import org.jspecify.annotations.NullMarked;
