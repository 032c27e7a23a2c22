/** Reads bucket listings as tools write them and as people save them. */
@NullMarked
package io.s3integrity.cli.check.listing;

import org.jspecify.annotations.NullMarked;
