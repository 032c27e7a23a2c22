/**
 * Verifies S3 requests in any container of Jakarta Servlet 6.0 or later. Start with {@link
 * io.s3integrity.servlet.IntegrityFilter}.
 */
@NullMarked
package io.s3integrity.servlet;

import org.jspecify.annotations.NullMarked;
