package io.s3integrity.call;

import io.s3integrity.error.IntegrityException;
import io.s3integrity.http.UploadRequest;
import io.s3integrity.internal.admission.Authentication;
import io.s3integrity.internal.admission.SentHead;
import io.s3integrity.internal.admission.Stages;
import io.s3integrity.internal.form.Delimiter;
import io.s3integrity.internal.form.FieldReader;
import io.s3integrity.internal.form.FormFields;
import io.s3integrity.internal.form.PostPolicy;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;

/**
 * A POST form whose fields are still arriving, for a host that does not block. A form has its key
 * and its signature in those, so its call is known only after them. Not thread-safe.
 *
 * <p>Give each piece of the body to {@link #read} until that returns true or the body ends. Then
 * pause the request, and {@link #admit} it. The call's {@linkplain S3Call#newVerifier() verifier}
 * takes what is left in the last piece, and all later ones.
 */
public final class PendingForm {
  private final CallHead post;
  private final Optional<Authentication> authentication;
  private final FieldReader reader;

  PendingForm(CallHead post, Optional<Authentication> authentication) throws IntegrityException {
    this.post = post;
    this.authentication = authentication;
    reader = new FieldReader(Delimiter.of(post.index));
  }

  /**
   * Takes a buffer's bytes up to the file's first, and leaves the rest in it.
   *
   * @return whether the file has been reached
   * @throws IntegrityException if the framing is broken, or over 20 KiB come before the file
   */
  public boolean read(ByteBuffer body) throws IntegrityException {
    return reader.read(body);
  }

  /**
   * Verifies the form's signature and policy, and gives its call, as {@link S3Gate#admitAsync}
   * does. If the file has not been reached, the stage fails as it has to for a body that ends here.
   */
  public CompletionStage<PutCall> admit() {
    return begin();
  }

  PutCall admit(InputStream body) throws IOException {
    reader.read(new RequestBodyStream(body));
    return Stages.await(begin());
  }

  private CompletableFuture<PutCall> begin() {
    try {
      FormFields fields = reader.fields();
      String key = fields.require("key");
      return Stages.then(verify(fields), signed -> call(signed, key, fields));
    } catch (IntegrityException e) {
      return CompletableFuture.failedFuture(e);
    }
  }

  /** A gate that takes anybody's word still holds a form to the policy that it comes with. */
  private CompletableFuture<SentHead> verify(FormFields fields) throws IntegrityException {
    String bucket = post.resource.bucket().orElseThrow();
    if (authentication.isPresent()) {
      return authentication.get().verifyForm(post.sent, bucket, fields);
    }
    if (fields.has(FormFields.POLICY)) {
      PostPolicy policy = PostPolicy.parse(fields.require(FormFields.POLICY));
      policy.checkTime(Instant.now(), Optional.empty());
      policy.checkFields(bucket, fields);
    }
    return CompletableFuture.completedFuture(post.sent);
  }

  private PutCall call(SentHead signed, String key, FormFields fields) throws IntegrityException {
    var form =
        UploadRequest.parseForm(
            post.headers, fields.asMap()::forEach, reader.bytesRead(), post.policy);
    CallHead head = post.ofForm(signed, Addressing.key(key).orElseThrow(), fields, form);
    return new PutCall(head, form, new FormSuccess(head, head.address())::with);
  }
}
