package io.s3integrity.cli.check.bucket;

import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.cert.Certificate;
import java.security.cert.CertificateFactory;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import javax.net.ssl.TrustManager;
import javax.net.ssl.TrustManagerFactory;
import software.amazon.awssdk.auth.credentials.AwsCredentialsProvider;
import software.amazon.awssdk.auth.credentials.DefaultCredentialsProvider;
import software.amazon.awssdk.auth.credentials.ProfileCredentialsProvider;
import software.amazon.awssdk.core.exception.SdkException;
import software.amazon.awssdk.http.urlconnection.UrlConnectionHttpClient;
import software.amazon.awssdk.profiles.Profile;
import software.amazon.awssdk.profiles.ProfileFile;
import software.amazon.awssdk.regions.Region;
import software.amazon.awssdk.services.s3.S3Client;
import software.amazon.awssdk.services.s3.S3ClientBuilder;
import software.amazon.awssdk.services.s3.endpoints.S3EndpointProvider;

/** Makes a client as the AWS CLI would with these options, where the SDK alone would differ. */
public record ClientSettings(
    Optional<URI> endpoint,
    Optional<String> region,
    Optional<String> profile,
    Map<String, String> environment) {
  private static final Duration CONNECTING = Duration.ofSeconds(10);
  private static final Duration ONE_ATTEMPT = Duration.ofMinutes(2);

  S3Client newClient() throws IOException {
    ProfileFile profiles = ProfileFile.defaultProfileFile();
    Optional<String> named = profile.or(() -> variable("AWS_PROFILE"));
    if (named.isPresent() && profiles.profile(named.get()).isEmpty()) {
      throw new IOException("there is no AWS profile '" + named.get() + "'");
    }
    String name = named.orElse("default");
    Optional<Profile> settings = profiles.profile(name);
    S3ClientBuilder client =
        S3Client.builder()
            .httpClientBuilder(httpClient(settings))
            .credentialsProvider(credentials(profiles, name))
            .region(Region.of(regionName(settings)))
            .crossRegionAccessEnabled(true)
            .endpointProvider(addressing(settings))
            .overrideConfiguration(
                each ->
                    each.defaultProfileFile(profiles)
                        .defaultProfileName(name)
                        .apiCallAttemptTimeout(ONE_ATTEMPT)
                        .addExecutionInterceptor(new DownloadGuard()));
    endpoint.ifPresent(client::endpointOverride);
    return client.build();
  }

  /** A profile that is named by the option outweighs keys in the environment. */
  private AwsCredentialsProvider credentials(ProfileFile profiles, String name) throws IOException {
    AwsCredentialsProvider provider =
        profile.isPresent()
            ? ProfileCredentialsProvider.builder().profileFile(profiles).profileName(name).build()
            : DefaultCredentialsProvider.builder().profileFile(profiles).profileName(name).build();
    try {
      provider.resolveCredentials();
      return provider;
    } catch (SdkException e) {
      // The default chain's message has a sentence for each place where it has looked.
      throw new IOException(
          profile.isPresent()
              ? "the profile '"
                  + name
                  + "' gives no credentials: "
                  + e.rawMessage().replaceFirst("(?s): ProfileFile\\(.*", "")
              : "found no credentials. Set AWS_ACCESS_KEY_ID and AWS_SECRET_ACCESS_KEY, or give --profile",
          e);
    }
  }

  private String regionName(Optional<Profile> settings) {
    return region
        .or(() -> variable("AWS_REGION"))
        .or(() -> variable("AWS_DEFAULT_REGION"))
        .or(() -> settings.flatMap(each -> each.property("region")))
        .orElse(Region.US_EAST_1.id());
  }

  /** Other servers than S3 seldom have a host name for each bucket. */
  private static S3EndpointProvider addressing(Optional<Profile> settings) {
    Optional<String> style = settings.flatMap(each -> each.property("s3.addressing_style"));
    S3EndpointProvider rules = S3EndpointProvider.defaultProvider();
    return request -> {
      boolean inPath =
          style.equals(Optional.of("path"))
              || (request.endpoint() != null && !style.equals(Optional.of("virtual")));
      return rules.resolveEndpoint(request.toBuilder().forcePathStyle(inPath).build());
    };
  }

  private UrlConnectionHttpClient.Builder httpClient(Optional<Profile> settings)
      throws IOException {
    var http = UrlConnectionHttpClient.builder().connectionTimeout(CONNECTING);
    Optional<String> bundle =
        variable("AWS_CA_BUNDLE").or(() -> settings.flatMap(each -> each.property("ca_bundle")));
    if (bundle.isPresent()) {
      TrustManager[] trust = trusting(Path.of(bundle.get()));
      http.tlsTrustManagersProvider(() -> trust);
    }
    return http;
  }

  private static TrustManager[] trusting(Path bundle) throws IOException {
    try (InputStream pem = Files.newInputStream(bundle)) {
      KeyStore roots = KeyStore.getInstance(KeyStore.getDefaultType());
      roots.load(null, null);
      for (Certificate root : CertificateFactory.getInstance("X.509").generateCertificates(pem)) {
        roots.setCertificateEntry("root" + roots.size(), root);
      }
      var factory = TrustManagerFactory.getInstance(TrustManagerFactory.getDefaultAlgorithm());
      factory.init(roots);
      return factory.getTrustManagers();
    } catch (GeneralSecurityException e) {
      throw new IOException(bundle + " is no PEM file of certificates", e);
    }
  }

  private Optional<String> variable(String name) {
    return Optional.ofNullable(environment.get(name)).map(String::strip).filter(v -> !v.isEmpty());
  }
}
