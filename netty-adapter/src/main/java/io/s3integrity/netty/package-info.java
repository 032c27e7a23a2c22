/**
 * {@link io.s3integrity.netty.IntegrityHandler} verifies uploads in a server's pipeline, and {@link
 * io.s3integrity.netty.DownloadHandler} verifies downloads in a client's.
 */
@NullMarked
package io.s3integrity.netty;

import org.jspecify.annotations.NullMarked;
