/**
 * A request's own signature, in the {@code Authorization} header, a presigned URL or a POST form.
 * Start with {@link io.s3integrity.auth.RequestAuthenticator}.
 *
 * <p>In SigV4 and SigV4a, a client writes the request's method, path, query, chosen headers and
 * payload hash in a fixed form, the <i>canonical request</i>. Its hash, with the time and the
 * credential's scope, makes the <i>string to sign</i>. The server builds both again from what
 * arrived, and checks the signature with its own copy of the key.
 */
@NullMarked
package io.s3integrity.auth;

import org.jspecify.annotations.NullMarked;
