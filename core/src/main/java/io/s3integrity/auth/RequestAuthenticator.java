package io.s3integrity.auth;

import static io.s3integrity.internal.header.HeaderNames.SECURITY_TOKEN;
import static java.util.Objects.requireNonNull;

import io.s3integrity.error.IntegrityException;
import io.s3integrity.error.InvalidHeaderException;
import io.s3integrity.http.Headers;
import io.s3integrity.internal.RequestTarget;
import io.s3integrity.internal.Require;
import io.s3integrity.internal.form.FormFields;
import io.s3integrity.internal.header.HeaderIndex;
import io.s3integrity.internal.header.S3Errors;
import io.s3integrity.internal.signing.CredentialText;
import java.time.Clock;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * Verifies who signed an S3 request, from its first line and headers alone, or from the fields of a
 * {@linkplain #readForm POST form}. It takes SigV4 and SigV4a, in the {@code Authorization} header
 * or in a presigned URL, and SigV2 {@linkplain #withSigV2Allowed() if you ask}. What the signer may
 * do is yours to decide.
 *
 * <pre>{@code
 * UploadRequest accept(String method, String target, Headers headers) throws IntegrityException {
 *   KeyLookup keys = KeyLookup.of("the access key id", "its secret");
 *   var signature = RequestAuthenticator.create().verify(method, target, headers, keys).orElseThrow();
 *   // signature.credential().accessKeyId() is the signer. The seed lets the chunks be checked too.
 *   var policy = UploadPolicy.compatible().withSeed(signature.seed());
 *   return UploadRequest.parse(method, target, headers, policy);
 * }
 * }</pre>
 *
 * <p>The <i>target</i> is the path and query. Pass it and the headers as they were sent: not
 * decoded or normalized, and with one character for each byte, as in ISO-8859-1. {@code :authority}
 * counts as {@code Host}.
 *
 * <p>It does no I/O. Immutable: each {@code with} method returns a new one, and one can serve all
 * threads.
 */
public final class RequestAuthenticator {
  private final TimeRules times;
  private final ScopeRules scopes;
  private final boolean allowsAnonymous;
  private final boolean plusInPathIsSpace;
  private final boolean allowsSigV2;

  private RequestAuthenticator(
      TimeRules times,
      ScopeRules scopes,
      boolean allowsAnonymous,
      boolean plusInPathIsSpace,
      boolean allowsSigV2) {
    this.times = times;
    this.scopes = scopes;
    this.allowsAnonymous = allowsAnonymous;
    this.plusInPathIsSpace = plusInPathIsSpace;
    this.allowsSigV2 = allowsSigV2;
  }

  /** Returns one that goes by the system's clock, serves any region, and demands a signature. */
  public static RequestAuthenticator create() {
    return new RequestAuthenticator(
        new TimeRules(Clock.systemUTC(), true), new ScopeRules(List.of()), false, false, false);
  }

  /** Judges the time of requests by this clock. */
  public RequestAuthenticator withClock(Clock clock) {
    return with(new TimeRules(requireNonNull(clock), times.enforced()));
  }

  /** Accepts a signature of any age, as recordings need. A server would be open to replays. */
  public RequestAuthenticator withoutClockChecks() {
    return with(new TimeRules(times.clock(), false));
  }

  /**
   * Serves only these regions. A client that signs for another is told of the first.
   *
   * @throws IllegalArgumentException if there is none
   */
  public RequestAuthenticator withRegions(String... regions) {
    Require.that(regions.length > 0, "A server is in at least one region");
    return new RequestAuthenticator(
        times, new ScopeRules(List.of(regions)), allowsAnonymous, plusInPathIsSpace, allowsSigV2);
  }

  /** Gives an empty result for a request without credentials, in place of {@code AccessDenied}. */
  public RequestAuthenticator withAnonymousAllowed() {
    return new RequestAuthenticator(times, scopes, true, plusInPathIsSpace, allowsSigV2);
  }

  /**
   * Reads a {@code +} in the path as a space, as Amazon S3 does. Use this if and only if your
   * router does so too, or one signature would cover two keys.
   */
  public RequestAuthenticator withPlusInPathAsSpace() {
    return new RequestAuthenticator(times, scopes, allowsAnonymous, true, allowsSigV2);
  }

  /**
   * Accepts the older SigV2 too, in the header, a URL and a form. boto3 makes URLs and forms so by
   * default. It needs a key {@linkplain io.s3integrity.chunked.SigningKey#fromSecret from the
   * secret}, and names no region.
   *
   * <p>SigV2 signs the bucket but not the host. A gate sees to that. Without one, use this only if
   * every bucket is at the start of its path, or you {@linkplain #read(String, String, Headers,
   * String) name the bucket} that you find in a host.
   *
   * <p>A header that is not {@code AWS KEY:SIGNATURE} gets 400 {@code InvalidArgument}, and a URL
   * that lacks one of its three parameters gets 403 {@code AccessDenied}. The other errors are
   * those of SigV4.
   */
  public RequestAuthenticator withSigV2Allowed() {
    return new RequestAuthenticator(times, scopes, allowsAnonymous, plusInPathIsSpace, true);
  }

  /** Tells whether {@link #withPlusInPathAsSpace()} was asked for, which a router has to follow. */
  public boolean readsPlusInPathAsSpace() {
    return plusInPathIsSpace;
  }

  /**
   * Returns who signed a request. It is empty only for an anonymous request, and so only after
   * {@link #withAnonymousAllowed()}.
   *
   * @param target the path and query as on the request line
   * @throws IntegrityException if the request must be refused without reading its body
   */
  public Optional<VerifiedSignature> verify(
      String method, String target, Headers headers, KeyLookup keys) throws IntegrityException {
    Optional<PendingSignature> pending = read(method, target, headers);
    return pending.isEmpty()
        ? Optional.empty()
        : Optional.of(pending.get().verify(keys.find(pending.get().credential())));
  }

  /**
   * Does what {@link #verify} does before it needs the key, for a host whose lookup is
   * asynchronous.
   *
   * @throws IntegrityException if the request must be refused whatever the key is
   */
  public Optional<PendingSignature> read(String method, String target, Headers headers)
      throws IntegrityException {
    return readHead(method, target, headers, Optional.empty());
  }

  /**
   * Does what {@link #read(String, String, Headers)} does for a virtual-hosted request, whose
   * bucket is in its host name. Only SigV2 needs to know that.
   */
  public Optional<PendingSignature> read(
      String method, String target, Headers headers, String bucketInHost)
      throws IntegrityException {
    return readHead(method, target, headers, Optional.of(bucketInHost));
  }

  /**
   * Reads the signature of a POST form whose fields you have. Verifying that also applies the
   * form's policy, except for its {@code content-length-range}, which {@link
   * io.s3integrity.http.UploadRequest#parseForm(Headers, io.s3integrity.http.UploadPolicy)
   * parseForm} does. A {@linkplain io.s3integrity.call.S3Gate gate} calls both for you.
   *
   * @param bucket the one that the request's path or host names, and never a field's value
   * @param fields those before the file, as text, with {@code ${filename}} replaced
   * @return empty as for {@link #verify}
   * @throws IntegrityException if the form must be refused whatever the key is
   */
  public Optional<PendingSignature> readForm(String bucket, Headers fields)
      throws IntegrityException {
    requireNonNull(bucket);
    var byName = FormFields.of(fields::forEach);
    Optional<SignaturePlacement> placement = FormProof.placementIn(byName, allowsSigV2);
    return placement.isEmpty()
        ? anonymous()
        : Optional.of(
            new PendingSignature(new FormProof(placement.get(), bucket, byName, times, scopes)));
  }

  private Optional<PendingSignature> readHead(
      String method, String target, Headers headers, Optional<String> bucketInHost)
      throws IntegrityException {
    var canonical = new CanonicalTarget(target, plusInPathIsSpace);
    var index = HeaderIndex.of(headers::forEach);
    Optional<SignaturePlacement> placement = SignaturePlacement.of(canonical, index, allowsSigV2);
    if (placement.isEmpty()) {
      return anonymous();
    }
    SignatureProof proof =
        switch (placement.get()) {
          case HEADER -> sigV4(HeaderSignature.read(index, times), method, canonical, index);
          case PRESIGNED ->
              sigV4(PresignedUrl.read(canonical, index, times), method, canonical, index);
          default ->
              new SigV2Proof(
                  placement.get() == SignaturePlacement.SIGV2_HEADER
                      ? SigV2Proof.readHeader(index, times)
                      : SigV2Proof.readUrl(canonical, times),
                  new SigV2Text(
                      method,
                      bucketInHost.map(RequestTarget.parse(target)::underBucket).orElse(target),
                      index));
        };
    return Optional.of(new PendingSignature(proof));
  }

  private Optional<PendingSignature> anonymous() throws IntegrityException {
    if (!allowsAnonymous) {
      throw S3Errors.accessDenied();
    }
    return Optional.empty();
  }

  private SignatureProof sigV4(
      SignatureClaim claim, String method, CanonicalTarget target, HeaderIndex headers)
      throws InvalidHeaderException {
    CredentialText credential =
        scopes.readCredential(
            claim.credential(), claim.placement(), claim.algorithm(), claim.time());
    Optional<String> token = sessionToken(claim.placement(), target, headers);
    var signed = new SignedHeaders(claim, headers);
    if (claim.algorithm() == SigningAlgorithm.SIGV4A) {
      scopes.checkRegionSet(claim);
    }
    return new SigV4Proof(
        new Credential(credential.accessKeyId(), token, credential.scope()),
        new CanonicalRequest(method, target, signed, claim));
  }

  /** A token is signed wherever it stands, so either form may have it in either place. */
  private static Optional<String> sessionToken(
      SignaturePlacement placement, CanonicalTarget target, HeaderIndex headers)
      throws InvalidHeaderException {
    List<String> tokens = new ArrayList<>(target.values(SECURITY_TOKEN::equalsIgnoreCase));
    tokens.addAll(headers.lines(SECURITY_TOKEN));
    if (tokens.size() > 1) {
      throw placement.malformed("the security token is repeated.");
    }
    return tokens.isEmpty() || tokens.get(0).isEmpty()
        ? Optional.empty()
        : Optional.of(tokens.get(0));
  }

  private RequestAuthenticator with(TimeRules other) {
    return new RequestAuthenticator(other, scopes, allowsAnonymous, plusInPathIsSpace, allowsSigV2);
  }
}
