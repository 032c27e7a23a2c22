/** Verifying the response to a GetObject, for gateways and replication. */
@NullMarked
package io.s3integrity.download;

import org.jspecify.annotations.NullMarked;
