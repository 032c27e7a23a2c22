package io.s3integrity.testkit;

import io.s3integrity.testkit.internal.judge.Case;
import io.s3integrity.testkit.internal.judge.CaseCode;
import io.s3integrity.testkit.internal.judge.Failure;
import io.s3integrity.testkit.internal.judge.Trial;
import io.s3integrity.testkit.internal.plan.Clause;
import io.s3integrity.testkit.internal.plan.RunSettings;
import io.s3integrity.testkit.internal.report.Result;
import io.s3integrity.testkit.internal.report.Transcript;
import io.s3integrity.testkit.internal.wire.Bucket;
import io.s3integrity.testkit.internal.wire.Client;
import java.io.IOException;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;

/**
 * A test suite for any running S3-compatible server. It checks that the server gives valid uploads
 * back whole, refuses damaged ones with nothing stored, and keeps an object, its ETag and its
 * checksum right through reads, copies and conditional writes. Immutable.
 *
 * <pre>{@code
 * @TestFactory
 * Stream<DynamicTest> integrity() {
 *   var endpoint = Endpoint.of(URI.create("http://127.0.0.1:9000"), "the access key id", "its secret");
 *   return S3Contract.of(endpoint).tests();
 * }
 * }</pre>
 *
 * <p>A run first sends tiny uploads to learn which features the server has. What the server
 * declines outright is unsupported, and the tests that need it are skipped. What it accepts and
 * does not check is a failure. A run uses only buckets that it creates, and deletes them, also when
 * the JVM is told to stop.
 */
public final class S3Contract {
  private static final Duration MAX_TIMEOUT = Duration.ofDays(1);

  /** Its last label has a letter, as that of an IP address has not. */
  private static final Pattern DOMAIN =
      Pattern.compile("(?=.{1,200}$)([\\w-]+\\.)*[\\w-]*[a-zA-Z][\\w-]*");

  private final RunSettings settings;

  private S3Contract(RunSettings settings) {
    this.settings = settings;
  }

  /**
   * Returns the contract of a server that need not authenticate, with 10 tries a test, a fixed seed
   * and a timeout of 15 seconds.
   */
  public static S3Contract of(Endpoint endpoint) {
    return new S3Contract(new RunSettings(endpoint.server));
  }

  /** Leaves out what the server is not meant to do. Tests that need it are reported as skipped. */
  public S3Contract without(Capability... capabilities) {
    Set<Capability> all = new HashSet<>(settings.leftOut());
    all.addAll(List.of(capabilities));
    return new S3Contract(settings.withLeftOut(all));
  }

  /**
   * Adds a test of each {@link Forgery} and of forged forms, for a server that verifies each
   * request's signature.
   */
  public S3Contract withAuthentication() {
    return new S3Contract(settings.withAuthentication());
  }

  /**
   * Names the bucket in the {@code Host} header, as {@code BUCKET.domain}, and not in the path.
   * Connections still go to the endpoint's address, so no such name has to resolve.
   *
   * @throws IllegalArgumentException unless the domain is a host name, with no port
   */
  public S3Contract withVirtualHost(String domain) {
    if (!DOMAIN.matcher(domain).matches()) {
      throw new IllegalArgumentException(
          "A virtual host's domain is a name with no port, such as localhost or s3.example.com");
    }
    return new S3Contract(settings.withVirtualHost(domain.toLowerCase(Locale.ROOT)));
  }

  /** Makes so many tries in each test, and a tenth as many of multipart uploads. */
  public S3Contract withTries(int count) {
    if (count < 1) {
      throw new IllegalArgumentException("tries must be at least 1, not " + count);
    }
    return new S3Contract(settings.withGeneration(count, settings.seed()));
  }

  /** Generates other uploads. */
  public S3Contract withSeed(long seed) {
    return new S3Contract(settings.withGeneration(settings.tries(), seed));
  }

  /** Sets how long the server may take to answer, and to take or send each 64 KiB of a body. */
  public S3Contract withTimeout(Duration timeout) {
    if (timeout.compareTo(Duration.ofMillis(1)) < 0 || timeout.compareTo(MAX_TIMEOUT) > 0) {
      throw new IllegalArgumentException("The timeout must be from a millisecond to a day");
    }
    return new S3Contract(settings.withTimeout(timeout));
  }

  /**
   * Keeps only the test of this name, or else those whose names hold this text. Case does not
   * matter, and blanks, dashes and underscores are alike.
   *
   * @throws IllegalArgumentException if there is no such test
   */
  public S3Contract only(String text) {
    if (Clause.select(Clause.all(), text).isEmpty()) {
      throw new IllegalArgumentException("No test has this in its name: " + text);
    }
    return new S3Contract(settings.withOnly(text));
  }

  /**
   * Returns the tests, for a JUnit Jupiter {@code @TestFactory}. Nothing is sent until they run. If
   * the server cannot be judged, one test fails and the rest are skipped. Unless all went well,
   * closing the stream prints a summary to standard output, and JUnit closes it.
   */
  public Stream<DynamicTest> tests() {
    List<Clause> clauses =
        selected().stream()
            .filter(clause -> settings.mustAuthenticate() || !clause.isForgery())
            .toList();
    if (clauses.isEmpty()) {
      throw new IllegalStateException("only() names tests that need withAuthentication()");
    }
    return new JupiterTests(new ContractRun(settings, clauses), settings.server()).stream();
  }

  /**
   * Runs the tests without JUnit. Unlike {@link #tests()}, it tries the forgeries on any server
   * that is found to authenticate, and lists them as skipped on others.
   *
   * @param progress is given the report so far, before the first test and after each
   * @throws IOException if the server cannot be judged: it is unreachable, refuses the credentials,
   *     fails a plain upload, or hangs in the probe
   */
  public ContractReport run(Consumer<ContractReport> progress) throws IOException {
    return new ContractReport(
        new ContractRun(settings, selected())
            .judgeAll(soFar -> progress.accept(new ContractReport(soFar))));
  }

  /**
   * Sends one case again, in a new bucket and with new signatures.
   *
   * @param caseCode what a failure or {@link TestResult#caseCode()} gave
   * @param transcript is given the lines of each request and answer
   * @throws IllegalArgumentException if that is not the code of a case
   * @throws IOException if no bucket can be created
   */
  public TestResult replay(String caseCode, Consumer<String> transcript) throws IOException {
    Case sample = CaseCode.parse(caseCode);
    var client = new Client(settings.server(), settings.timeout(), new Transcript(transcript));
    try (Bucket bucket = Bucket.create(client, settings.virtualHostDomain(), transcript)) {
      Optional<Failure> failure = Trial.run(sample, bucket, settings.leftOut());
      return new TestResult(
          Result.of(new Clause.Family("replays ", ""), CaseCode.of(sample), failure));
    }
  }

  private List<Clause> selected() {
    return settings.only().map(text -> Clause.select(Clause.all(), text)).orElseGet(Clause::all);
  }
}
