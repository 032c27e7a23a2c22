/**
 * Tests for S3-compatible servers. {@link io.s3integrity.testkit.S3Contract} is a ready suite, and
 * {@link io.s3integrity.testkit.S3Arbitraries} feeds properties of your own. Nothing here uses the
 * library that it was written beside, so it can judge that library too.
 */
@NullMarked
package io.s3integrity.testkit;

import org.jspecify.annotations.NullMarked;
