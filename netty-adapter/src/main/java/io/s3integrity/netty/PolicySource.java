package io.s3integrity.netty;

import io.netty.channel.ChannelHandlerContext;
import io.netty.handler.codec.http.HttpRequest;
import io.s3integrity.error.IntegrityException;
import io.s3integrity.http.UploadPolicy;
import java.util.Optional;

/**
 * Chooses the policy of each request. It runs on the event loop, so it must not block.
 *
 * <p>If you choose by bucket or key, decode the target as your router does, since {@code
 * /avatars/k} can also be written {@code /%61vatars/k}. This is also the first place where a
 * bucket's name can be moved from the host into the path without breaking the signature.
 */
@FunctionalInterface
public interface PolicySource {
  /**
   * Returns the policy, or empty to pass the request on untouched and with its body unchecked.
   *
   * @param request the head as the client sent it
   * @throws IntegrityException to refuse the request before its body is asked for. A {@link
   *     io.s3integrity.error.RequestRefusedException} carries any error, and can be the cause of an
   *     unchecked exception. Anything else that is thrown goes to {@code exceptionCaught}, and the
   *     client gets a 500
   */
  Optional<UploadPolicy> policyFor(ChannelHandlerContext ctx, HttpRequest request)
      throws IntegrityException;
}
