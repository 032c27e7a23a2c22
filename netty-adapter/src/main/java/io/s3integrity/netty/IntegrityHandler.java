package io.s3integrity.netty;

import static java.util.Objects.requireNonNull;

import io.netty.channel.Channel;
import io.netty.channel.ChannelDuplexHandler;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelPromise;
import io.netty.handler.codec.http.HttpDecoderConfig;
import io.netty.handler.codec.http.HttpObject;
import io.netty.handler.codec.http.HttpRequest;
import io.netty.handler.codec.http.LastHttpContent;
import io.s3integrity.auth.Credential;
import io.s3integrity.auth.KeyLookup;
import io.s3integrity.auth.RequestAuthenticator;
import io.s3integrity.call.PartCall;
import io.s3integrity.call.PutCall;
import io.s3integrity.call.S3Call;
import io.s3integrity.call.S3Gate;
import io.s3integrity.call.StoredUpload;
import io.s3integrity.chunked.SigningKey;
import io.s3integrity.error.IntegrityException;
import io.s3integrity.hash.Md5Lanes;
import io.s3integrity.http.UploadPolicy;
import io.s3integrity.http.UploadRequest;
import io.s3integrity.internal.admission.Authentication;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.CompletionStage;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Verifies the S3 requests in a Netty server's pipeline, and answers bad ones with S3's error. It
 * decodes aws-chunked bodies, and checks their sizes, digests and chunk signatures.
 *
 * <pre>{@code
 * var keys = KeyLookup.of("the access key", "its secret");
 * var integrity = IntegrityHandler.builder(S3Gate.authenticating(RequestAuthenticator.create(), keys));
 * var codec = new HttpServerCodec(IntegrityHandler.decoderConfig());
 * pipeline.addLast(codec, integrity.build(), yourHandler);
 * }</pre>
 *
 * <p>It goes after the HTTP codec, and before any handler that answers {@code Expect}, decompresses
 * or aggregates. Each connection or HTTP/2 stream needs its own.
 *
 * <p>Your handler receives an {@link HttpRequest} whose headers describe the decoded body, and then
 * that body's bytes, which it should keep in a temporary place. Exactly one of two things follows:
 *
 * <ul>
 *   <li>A {@link LastHttpContent} comes only if every check passed. It holds the last byte, and
 *       {@link #result(HttpObject)} gives the result that a {@link PutCall} asks for.
 *   <li>An {@link UploadFailure} user event means that the bytes must be discarded.
 * </ul>
 *
 * <p>With an {@link S3Gate}, {@link #call} tells which of S3's calls each request is. A POST form
 * reaches you once its fields have been verified, as a {@link PutCall} whose body is its file. A
 * handler that is built from a policy routes nothing: store the bytes only if the result's {@code
 * request().operation()} is an upload, since a copy and {@code ?tagging} are PUTs too. It verifies
 * who sent a request only with {@link Builder#authenticate}. Authentication of your own goes before
 * this handler, which rewrites signed headers unless it works {@linkplain Builder#asSent() as
 * sent}.
 *
 * <p>The handler sends {@code 100 Continue} and S3's errors in their turn among your responses, and
 * closes the connection when a request or response calls for that. It also closes after a refusal
 * if other handlers stand between it and the codec or your handler, since those could mix the
 * refused request up with the next one.
 */
public final class IntegrityHandler extends ChannelDuplexHandler {
  private static final int MAX_HEAD_LENGTH = 32 * 1024;

  /** As much as Netty reads at once, so that a read stays one message. */
  private static final int MAX_CONTENT_LENGTH = 64 * 1024;

  private final HandlerSettings settings;
  private volatile @Nullable RequestReader reader;

  /** Checks every request under one policy. */
  public IntegrityHandler(UploadPolicy policy) {
    this(builder(policy).settings());
  }

  private IntegrityHandler(HandlerSettings settings) {
    this.settings = settings;
  }

  /** Starts a handler that takes every request through a gate, and gives you its {@link #call}. */
  public static Builder builder(S3Gate gate) {
    var builder = new Builder(new HeadAdmission.ByGate(gate, Optional.empty()));
    return gate.usesMd5Lanes() ? builder.md5Lanes() : builder;
  }

  /** Starts a handler that checks every request under one policy. */
  public static Builder builder(UploadPolicy policy) {
    Optional<UploadPolicy> always = Optional.of(policy);
    return new Builder(
        new HeadAdmission.ByPolicy((ctx, request) -> always, /* mayChangeHead= */ false));
  }

  /** Starts a handler that asks for the policy of each request. */
  public static Builder builder(PolicySource policies) {
    return new Builder(
        new HeadAdmission.ByPolicy(requireNonNull(policies), /* mayChangeHead= */ true));
  }

  /**
   * Returns the settings that S3's clients need of Netty's HTTP/1 codec, in a new object that can
   * be changed further: a repeated {@code Content-Length} with equal values, which rclone sends,
   * and 32 KiB each for the request line and the headers, for presigned URLs, long keys and
   * metadata.
   */
  public static HttpDecoderConfig decoderConfig() {
    return new HttpDecoderConfig()
        .setAllowDuplicateContentLengths(true)
        .setMaxInitialLineLength(MAX_HEAD_LENGTH)
        .setMaxHeaderSize(MAX_HEAD_LENGTH)
        .setMaxChunkSize(MAX_CONTENT_LENGTH);
  }

  /** Returns the result on a verified request's last content, and empty for any other message. */
  public static Optional<VerifiedUpload> result(HttpObject message) {
    return VerifiedContent.result(message, VerifiedUpload.class);
  }

  /**
   * Returns the result of the request whose end is being passed on right now. This is for a handler
   * behind an aggregator, or a decompressor, which has to call it from within {@code channelRead}.
   * It is empty on another thread than this handler's, and where the caller could be reading an
   * earlier request.
   */
  public static Optional<VerifiedUpload> result(Channel channel) {
    return BodyEnd.passing(channel).flatMap(end -> end.result(VerifiedUpload.class));
  }

  /**
   * Returns who signed a request, on any thread and also behind an aggregator. It is empty for an
   * anonymous request, and without authentication. A {@link PolicySource} can ask too.
   */
  public static Optional<Credential> signer(HttpRequest request) {
    return AdmittedHead.signerOf(request);
  }

  /**
   * Returns the call of a request that this handler has passed on, on any thread and also behind an
   * aggregator. The handler pushes the body through that call's verifier.
   *
   * @throws IllegalStateException if the request has not passed a handler with an {@link S3Gate}
   */
  public static S3Call call(HttpRequest request) {
    return AdmittedHead.callOf(request)
        .orElseThrow(() -> new IllegalStateException("No S3Gate has admitted this request"));
  }

  @Override
  public void handlerAdded(ChannelHandlerContext ctx) {
    reader(ctx).start();
  }

  @Override
  public void channelRead(ChannelHandlerContext ctx, Object message) {
    reader(ctx).inbound().add(message);
  }

  @Override
  public void channelReadComplete(ChannelHandlerContext ctx) {
    reader(ctx).inbound().run(reader(ctx)::readComplete);
  }

  @Override
  public void read(ChannelHandlerContext ctx) {
    reader(ctx).readForHost();
  }

  @Override
  public void write(ChannelHandlerContext ctx, Object message, ChannelPromise promise) {
    reader(ctx).writeForHost(message, promise);
  }

  @Override
  public void close(ChannelHandlerContext ctx, ChannelPromise promise) {
    reader(ctx).closeForHost(promise);
  }

  @Override
  public void userEventTriggered(ChannelHandlerContext ctx, Object event) {
    reader(ctx).inbound().addEvent(event);
  }

  @Override
  public void channelInactive(ChannelHandlerContext ctx) {
    reader(ctx).inactive();
  }

  @Override
  public void handlerRemoved(ChannelHandlerContext ctx) {
    reader(ctx).removed();
  }

  /** An executor that keeps no order can deliver an event before {@link #handlerAdded}. */
  private RequestReader reader(ChannelHandlerContext ctx) {
    RequestReader made = reader;
    if (made == null) {
      made = new RequestReader(ctx, settings);
      reader = made;
    }
    return made;
  }

  /** Collects a handler's options. Once set up, one builder can serve every connection. */
  public static final class Builder {
    private HeadAdmission admission;
    private boolean hostAnswersFailures;
    private boolean hostSendsContinue;
    private boolean md5Lanes;
    private long maxDrainBytes = 64L << 20;
    private Duration maxDrainTime = Duration.ofSeconds(5);

    private Builder(HeadAdmission admission) {
      this.admission = admission;
    }

    /**
     * Finds the upload of each part, before its body is asked for. Without this, a part gets a 501.
     * The request and those behind it wait, and the channel is not read meanwhile.
     *
     * @param uploads gives what you have under the part's upload id, on any thread and with a
     *     timeout. It must not block, and it can fail as the lookup of {@link #authenticateAsync}
     *     can
     * @throws IllegalStateException if the handler has no {@link S3Gate}
     */
    public Builder uploads(
        Function<PartCall, ? extends CompletionStage<Optional<StoredUpload>>> uploads) {
      if (!(admission instanceof HeadAdmission.ByGate byGate)) {
        throw new IllegalStateException(
            "Without an S3Gate, give a part MultipartUpload.partPolicy");
      }
      admission = new HeadAdmission.ByGate(byGate.gate(), Optional.of(uploads));
      return this;
    }

    /**
     * Verifies the signature of every request, before its policy is asked for and whatever that is.
     * The same key then checks its chunk signatures. The lookup runs on the event loop, so it must
     * not block.
     *
     * @throws IllegalStateException if the handler has an {@link S3Gate}, which decides this itself
     */
    public Builder authenticate(RequestAuthenticator authenticator, KeyLookup keys) {
      return with(Authentication.of(authenticator, keys));
    }

    /**
     * Authenticates with a lookup that answers later, on any thread. The request and those behind
     * it wait, and the channel is not read meanwhile. The lookup needs a timeout of its own.
     *
     * @param keys gives what a {@link KeyLookup} would. If it fails with an {@link
     *     IntegrityException} among its causes, the client gets that error, and otherwise a 500
     * @throws IllegalStateException if the handler has an {@link S3Gate}, which decides this itself
     */
    public Builder authenticateAsync(
        RequestAuthenticator authenticator,
        Function<Credential, ? extends CompletionStage<Optional<SigningKey>>> keys) {
      return with(new Authentication(authenticator, keys));
    }

    private Builder with(Authentication authentication) {
      admission =
          byPolicy("Give the authenticator to S3Gate.authenticating")
              .authenticating(authentication);
      return this;
    }

    /**
     * Lets chosen requests past {@link #authenticate}, such as a health check or public reads.
     * Their signatures are not looked at, and they have no {@linkplain IntegrityHandler#signer
     * signer}. Their bodies are checked like any other. A second call adds to the first.
     *
     * @param chosen runs on the event loop, so it must not block
     * @throws IllegalStateException if the handler has an {@link S3Gate}
     */
    public Builder skipAuthentication(Predicate<? super HttpRequest> chosen) {
      admission =
          byPolicy("Give the S3Gate an authenticator withAnonymousAllowed()").skipping(chosen);
      return this;
    }

    /**
     * Passes each request on as it came, for a server that has its own decoder and authentication.
     * No header is changed, {@code Expect} stays yours to answer, and the body keeps its framing
     * and its trailer. The byte that completes the payload is in the last content, which comes only
     * after a good verdict. Otherwise the client gets S3's error and the connection closes, so a
     * handler that knows nothing of {@link UploadFailure} sees a request that was cut off. A
     * request that is {@linkplain UploadRequest#parseAsSent not ours to judge} passes untouched.
     *
     * <p>For signed chunks, the policy needs a key or {@link
     * UploadPolicy#withoutSignatureChecks()}.
     *
     * @throws IllegalStateException if the handler has an {@link S3Gate}, whose calls take payloads
     */
    public Builder asSent() {
      admission =
          byPolicy("To work as sent, build the handler from an UploadPolicy").takingAsSent();
      return this;
    }

    private HeadAdmission.ByPolicy byPolicy(String adviceForAGate) {
      if (admission instanceof HeadAdmission.ByPolicy byPolicy) {
        return byPolicy;
      }
      throw new IllegalStateException(adviceForAGate);
    }

    /**
     * Leaves it to the host to answer each {@link UploadFailure} that {@link
     * UploadFailure#needsAnswer() needs it}. A host that can answer a request from another thread
     * before its body has ended needs this, or both could answer the same request.
     */
    public Builder hostAnswersFailures() {
      hostAnswersFailures = true;
      return this;
    }

    /**
     * Leaves {@code Expect: 100-continue} on the head, for a host that makes checks of its own on
     * another thread before it asks for the body. The handler still asks for that of a form, whose
     * fields it needs first.
     *
     * <p>When your checks have passed and {@code HttpUtil.is100ContinueExpected(head)} holds, write
     * a {@code FullHttpResponse} with the status 100.
     */
    public Builder hostSendsContinue() {
      hostSendsContinue = true;
      return this;
    }

    /**
     * Hashes the MD5s of an event loop's uploads together, where {@link Md5Lanes} can. No upload
     * waits for another, and each event loop holds up to 16 MiB of heap for them.
     */
    public Builder md5Lanes() {
      md5Lanes = true;
      // The first call starts the warm-up.
      var unused = Md5Lanes.status();
      return this;
    }

    /**
     * Bounds what is discarded after an early refusal, in place of 64 MiB and 5 seconds. At either
     * limit reading stops, and the connection closes as soon as its responses have gone out.
     */
    public Builder drainLimit(long maxBytes, Duration maxTime) {
      if (maxBytes < 0 || maxTime.isNegative()) {
        throw new IllegalArgumentException("A negative drain limit: " + maxBytes + ", " + maxTime);
      }
      maxDrainBytes = maxBytes;
      maxDrainTime = maxTime;
      return this;
    }

    /** Returns a new handler. */
    public IntegrityHandler build() {
      return new IntegrityHandler(settings());
    }

    private HandlerSettings settings() {
      return new HandlerSettings(
          admission, hostAnswersFailures, hostSendsContinue, md5Lanes, maxDrainBytes, maxDrainTime);
    }
  }
}
