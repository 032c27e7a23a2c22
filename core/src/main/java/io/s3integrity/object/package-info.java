/**
 * An object after its upload: the {@link io.s3integrity.object.IntegrityRecord} to store with it,
 * and the answers that reads, copies and conditional requests get from that record.
 */
@NullMarked
package io.s3integrity.object;

import org.jspecify.annotations.NullMarked;
