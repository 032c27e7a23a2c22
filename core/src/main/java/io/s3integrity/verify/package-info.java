/**
 * The engine: {@link io.s3integrity.verify.Expectations} go in with the payload, and a {@link
 * io.s3integrity.verify.VerifiedPayload} or a typed error comes out.
 *
 * <p>After a failure, also one of a source or a sink, every stream, channel and verifier of the
 * library stays failed:
 *
 * <ul>
 *   <li>A read, {@code update}, {@code finish} or {@code result} throws the same exception.
 *   <li>A write or {@code flush} throws a copy of it. A wrapper such as {@code
 *       BufferedOutputStream} writes as it closes, and try-with-resources cannot add an exception
 *       to itself as a suppressed one.
 *   <li>{@code close} throws only what closing the source or destination throws.
 * </ul>
 *
 * <p>If the first failure was unchecked, a later write or {@code flush} wraps it in an {@code
 * IOException}. So does a verifier whose sink threw it.
 */
@NullMarked
package io.s3integrity.verify;

import org.jspecify.annotations.NullMarked;
