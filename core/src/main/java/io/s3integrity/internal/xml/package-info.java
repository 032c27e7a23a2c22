/** Reading the XML that clients send. Not API. */
@NullMarked
package io.s3integrity.internal.xml;

import org.jspecify.annotations.NullMarked;
