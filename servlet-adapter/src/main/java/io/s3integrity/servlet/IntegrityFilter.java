package io.s3integrity.servlet;

import static java.util.Objects.requireNonNull;

import io.s3integrity.auth.Credential;
import io.s3integrity.auth.KeyLookup;
import io.s3integrity.auth.RequestAuthenticator;
import io.s3integrity.call.IoFunction;
import io.s3integrity.call.PartCall;
import io.s3integrity.call.PutCall;
import io.s3integrity.call.S3Call;
import io.s3integrity.call.S3Gate;
import io.s3integrity.call.StoredUpload;
import io.s3integrity.error.IntegrityException;
import io.s3integrity.hash.Md5Lanes;
import io.s3integrity.http.Headers;
import io.s3integrity.http.UploadPolicy;
import io.s3integrity.http.UploadRequest;
import io.s3integrity.internal.admission.Authentication;
import io.s3integrity.verify.BodyVerifier;
import io.s3integrity.verify.Hashing;
import io.s3integrity.verify.VerifiedPayload;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.Filter;
import jakarta.servlet.FilterChain;
import jakarta.servlet.FilterConfig;
import jakarta.servlet.ServletException;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.ServletResponse;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;

/**
 * Verifies S3 requests for the servlets behind it, and answers bad ones with S3's error. It decodes
 * aws-chunked bodies, and checks their sizes, digests and chunk signatures. Add it before any
 * filter that reads parameters or the body:
 *
 * <pre>{@code
 * var keys = KeyLookup.of("the access key", "its secret");
 * var integrity = IntegrityFilter.builder(S3Gate.authenticating(RequestAuthenticator.create(), keys));
 * var filter = servletContext.addFilter("s3", integrity.build());
 * filter.addMappingForUrlPatterns(EnumSet.allOf(DispatcherType.class), false, "/*");
 * filter.setAsyncSupported(true);
 * }</pre>
 *
 * <p>A servlet reads the decoded bytes, the <i>payload</i>, from the request as usual. The read
 * that would complete a damaged payload throws, so write to a temporary place, and make that the
 * object only after the end of the stream. {@link #call} tells which of S3's calls the request is,
 * and {@link #result} gives the result that a {@link PutCall} asks for. A POST form is such a call
 * too, and its payload is its file. A servlet does not run at all if the headers are bad or an
 * empty payload is damaged.
 *
 * <p>The filter answers any {@link IntegrityException} with S3's status and XML, whether the
 * servlet throws it, wraps it or swallows it. A 2xx response waits until every check has passed: if
 * the servlet has not read the whole payload, the filter reads the rest.
 *
 * <p>A filter that is built from a policy routes nothing. A copy and {@code ?tagging} are PUTs too,
 * so first call {@code upload(request).require(Operation.PUT_OBJECT)}. It verifies who sent a
 * request only with {@link Builder#authenticate}.
 *
 * <p>A server that has its own decoder and authentication wants {@link Builder#asSent()}, or
 * {@linkplain #IntegrityFilter() the filter without arguments}.
 *
 * <p>If the response has an {@code x-amz-request-id} or {@code x-amz-id-2} by the time of a
 * refusal, the error keeps that header and names the id in its XML.
 *
 * <p>After a refusal, the filter reads and discards the rest of the body, so that a client that is
 * still sending gets the error. It has to leave that to the container on Tomcat 11, for a {@code
 * ReadListener}, and for a client that expects {@code 100 Continue}.
 */
public final class IntegrityFilter implements Filter {
  private static final String EXCHANGE = CheckedExchange.class.getName();

  /** The attribute that marks a request which this filter has let in, and may see again. */
  private final String admitted = IntegrityFilter.class.getName() + "." + UUID.randomUUID();

  private final Hashing hashing;
  private final boolean readsInitParameters;
  private volatile RequestAdmission admission;

  /**
   * Makes a filter for a server that exists, which {@code web.xml} can declare. It works
   * {@linkplain Builder#asSent() as sent}, bounds no size, and leaves all signatures to the server,
   * which it says in the context's log. These init parameters change that:
   *
   * <ul>
   *   <li>{@code secretKey} is the secret to check chunk signatures with, whatever the access key.
   *   <li>{@code maxSize} is the most bytes that an object or part may have.
   *   <li>{@code profile} is {@code compatible}, the default, or {@code strict}.
   * </ul>
   */
  public IntegrityFilter() {
    this(builder(InitParameters.DEFAULT).asSent(), /* readsInitParameters= */ true);
  }

  /** Checks every request under one policy. */
  public IntegrityFilter(UploadPolicy policy) {
    this(builder(policy), /* readsInitParameters= */ false);
  }

  private IntegrityFilter(Builder builder, boolean readsInitParameters) {
    this.readsInitParameters = readsInitParameters;
    admission = builder.admission;
    hashing = builder.hashing;
  }

  /**
   * Starts a filter that takes every request through a gate, and gives servlets its {@link #call}.
   * The application has to be at the root of its host, where S3's clients look for buckets.
   */
  public static Builder builder(S3Gate gate) {
    var builder = new Builder(new RequestAdmission.ByGate(gate, Optional.empty()));
    return gate.usesMd5Lanes() ? builder.md5Lanes() : builder;
  }

  /** Starts a filter that checks every request under one policy. */
  public static Builder builder(UploadPolicy policy) {
    Optional<UploadPolicy> always = Optional.of(policy);
    return builder(request -> always);
  }

  /** Starts a filter that asks for the policy of each request. */
  public static Builder builder(PolicySource policies) {
    return new Builder(new RequestAdmission.ByPolicy(requireNonNull(policies)));
  }

  /**
   * Returns the request's call. The filter pushes the body through that call's verifier.
   *
   * @throws IllegalStateException if the request has not passed a filter with an {@link S3Gate}
   */
  public static S3Call call(ServletRequest request) {
    if (request.getAttribute(RequestAdmission.CALL) instanceof S3Call call) {
      return call;
    }
    throw new IllegalStateException("No S3Gate has admitted this request");
  }

  /**
   * Returns what the request's headers declared, such as its operation.
   *
   * @throws IllegalStateException if no filter checks this request
   */
  public static UploadRequest upload(ServletRequest request) {
    return exchange(request).upload();
  }

  /**
   * Returns the size, ETag and checksums of a payload that has been read to its end.
   *
   * @throws IntegrityException if the payload was refused
   * @throws IllegalStateException if there is no verdict yet, or no filter checks this request
   */
  public static VerifiedPayload result(ServletRequest request) throws IntegrityException {
    return exchange(request).result();
  }

  /**
   * Returns the ETag and checksum headers for the response to an upload.
   *
   * @throws IntegrityException as {@link #result} does
   */
  public static Map<String, String> responseHeaders(ServletRequest request)
      throws IntegrityException {
    return upload(request).responseHeaders(result(request));
  }

  /**
   * Returns who signed a request. It is empty for an anonymous request, and without authentication.
   * A {@link PolicySource} can ask too.
   */
  public static Optional<Credential> signer(ServletRequest request) {
    return Optional.ofNullable((Credential) request.getAttribute(RequestAdmission.SIGNER));
  }

  private static CheckedExchange exchange(ServletRequest request) {
    if (request.getAttribute(EXCHANGE) instanceof CheckedExchange exchange) {
      return exchange;
    }
    throw new IllegalStateException("No IntegrityFilter checks this request");
  }

  /**
   * Reads the init parameters, if the filter was made without arguments.
   *
   * @throws ServletException if one is unknown or has no valid value
   */
  @Override
  public void init(FilterConfig config) throws ServletException {
    if (!readsInitParameters) {
      return;
    }
    var parameters = new InitParameters(config);
    admission = builder(parameters.policy()).asSent().admission;
    if (!parameters.hasKey()) {
      config
          .getServletContext()
          .log(
              "IntegrityFilter checks sizes, framing and digests, and leaves all signatures to the"
                  + " server. With the init parameter secretKey it checks those of chunks too");
    }
  }

  @Override
  public void doFilter(ServletRequest anyRequest, ServletResponse anyResponse, FilterChain chain)
      throws IOException, ServletException {
    if (!(anyRequest instanceof HttpServletRequest request)
        || !(anyResponse instanceof HttpServletResponse response)) {
      throw new ServletException("IntegrityFilter takes only HTTP requests");
    }
    boolean isNew = request.getAttribute(admitted) == null;
    if (isNew && request.getDispatcherType() == DispatcherType.ERROR) {
      // The page is for a request that was refused before it came here.
      chain.doFilter(request, response);
      return;
    }
    if (isNew) {
      var raw = new RawBody(request);
      try {
        request.setAttribute(admitted, admit(request, response, raw));
      } catch (IOException | RuntimeException e) {
        Optional<IntegrityException> refusal = IntegrityException.find(e);
        if (refusal.isEmpty()) {
          throw e;
        }
        new ErrorResponse(request, response).send(refusal.get());
        raw.discardLeftovers();
        return;
      }
    }
    if ((boolean) request.getAttribute(admitted)) {
      exchange(request).serve(request, response, chain);
    } else {
      chain.doFilter(request, response);
    }
  }

  /** Tells whether the request's body is checked. */
  private boolean admit(HttpServletRequest request, HttpServletResponse response, RawBody raw)
      throws IOException, ServletException {
    if (request.getAttribute(EXCHANGE) != null) {
      throw new ServletException("Another IntegrityFilter has already taken this request");
    }
    Optional<UploadRequest> upload = admission.admit(new RequestHead(request), raw.asStream());
    if (upload.isPresent()) {
      Function<Supplier<Headers>, BodyVerifier> withTrailers =
          admission instanceof RequestAdmission.ByGate
              ? trailers -> call(request).newVerifier(trailers, hashing)
              : trailers -> upload.get().newVerifier(trailers, hashing);
      request.setAttribute(
          EXCHANGE,
          new CheckedExchange(
              request, response, raw, upload.get(), withTrailers, admission.asSent()));
    }
    return upload.isPresent();
  }

  /** Collects a filter's options. */
  public static final class Builder {
    private RequestAdmission admission;
    private Hashing hashing = Hashing.inline();

    private Builder(RequestAdmission admission) {
      this.admission = admission;
    }

    /**
     * Finds the upload of each part, before a servlet runs. Without this, a part gets a 501.
     *
     * @param uploads gives what you have under the part's upload id. It may block
     * @throws IllegalStateException if the filter has no {@link S3Gate}
     */
    public Builder uploads(IoFunction<PartCall, Optional<StoredUpload>> uploads) {
      if (!(admission instanceof RequestAdmission.ByGate byGate)) {
        throw new IllegalStateException(
            "Without an S3Gate, give a part MultipartUpload.partPolicy");
      }
      admission = new RequestAdmission.ByGate(byGate.gate(), Optional.of(uploads));
      return this;
    }

    /**
     * Verifies the signature of every request, before its policy is asked for and whatever that is.
     * The same key then checks its chunk signatures. The lookup may block.
     *
     * @throws IllegalStateException if the filter has an {@link S3Gate}, which decides this itself
     */
    public Builder authenticate(RequestAuthenticator authenticator, KeyLookup keys) {
      admission =
          byPolicy("Give the authenticator to S3Gate.authenticating")
              .authenticating(Authentication.of(authenticator, keys));
      return this;
    }

    /**
     * Lets chosen requests past {@link #authenticate}, such as a health check or public reads.
     * Their signatures are not looked at, and they have no {@linkplain IntegrityFilter#signer
     * signer}. Their bodies are checked like any other. A second call adds to the first.
     *
     * @param chosen gets the request as a {@link PolicySource} does
     * @throws IllegalStateException if the filter has an {@link S3Gate}
     */
    public Builder skipAuthentication(Predicate<? super HttpServletRequest> chosen) {
      admission =
          byPolicy("Give the S3Gate an authenticator withAnonymousAllowed()").skipping(chosen);
      return this;
    }

    /**
     * Gives servlets each request as it came, for a server that has its own decoder and
     * authentication. No header is changed, and the body keeps its framing and its trailer. The
     * byte that completes the payload comes only after a good verdict, and otherwise the read
     * throws. A request that is {@linkplain UploadRequest#parseAsSent not ours to judge} passes
     * untouched.
     *
     * <p>For signed chunks, the policy needs a key or {@link
     * UploadPolicy#withoutSignatureChecks()}.
     *
     * @throws IllegalStateException if the filter has an {@link S3Gate}, whose calls take payloads
     */
    public Builder asSent() {
      admission = byPolicy("To work as sent, build the filter from an UploadPolicy").takingAsSent();
      return this;
    }

    private RequestAdmission.ByPolicy byPolicy(String adviceForAGate) {
      if (admission instanceof RequestAdmission.ByPolicy byPolicy) {
        return byPolicy;
      }
      throw new IllegalStateException(adviceForAGate);
    }

    /** Hashes the MD5s of all threads' uploads together, in {@link Md5Lanes#shared()}. */
    public Builder md5Lanes() {
      hashing = Hashing.inLanes(Md5Lanes.shared());
      return this;
    }

    /** Returns a new filter. */
    public IntegrityFilter build() {
      return new IntegrityFilter(this, /* readsInitParameters= */ false);
    }
  }
}
