package io.s3integrity.servlet;

import io.s3integrity.chunked.SigningKey;
import io.s3integrity.http.UploadPolicy;
import jakarta.servlet.FilterConfig;
import jakarta.servlet.ServletException;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/** Reads the policy of a filter that a container has made, as {@code web.xml} has it do. */
record InitParameters(FilterConfig config) {
  /** The server has limits and keys of its own, which the filter cannot know. */
  static final UploadPolicy DEFAULT =
      UploadPolicy.compatible().withSizeBounds(0, Long.MAX_VALUE).withoutSignatureChecks();

  private static final String PROFILE = "profile";
  private static final String MAX_SIZE = "maxSize";
  private static final String SECRET_KEY = "secretKey";
  private static final List<String> NAMES = List.of(PROFILE, MAX_SIZE, SECRET_KEY);

  UploadPolicy policy() throws ServletException {
    for (String name : Collections.list(config.getInitParameterNames())) {
      if (!NAMES.contains(name)) {
        throw invalid(name, "is unknown. The parameters are " + String.join(", ", NAMES));
      }
    }
    UploadPolicy policy = ofProfile().withSizeBounds(0, maxSize());
    Optional<String> secret = value(SECRET_KEY);
    return secret.isPresent()
        ? policy.withSigningKey(SigningKey.fromSecret(secret.get()))
        : policy.withoutSignatureChecks();
  }

  boolean hasKey() throws ServletException {
    return value(SECRET_KEY).isPresent();
  }

  private UploadPolicy ofProfile() throws ServletException {
    return switch (value(PROFILE).orElse("compatible").toLowerCase(Locale.ROOT)) {
      case "compatible" -> UploadPolicy.compatible();
      case "strict" -> UploadPolicy.strict();
      default -> throw invalid(PROFILE, "has to be compatible or strict");
    };
  }

  private long maxSize() throws ServletException {
    Optional<String> text = value(MAX_SIZE);
    if (text.isPresent() && !text.get().matches("[0-9]{1,18}")) {
      throw invalid(MAX_SIZE, "has to be a number of bytes, such as 5368709120");
    }
    return text.map(Long::parseLong).orElse(Long.MAX_VALUE);
  }

  /** An empty value is most likely a variable that was not set, and must not turn a check off. */
  private Optional<String> value(String name) throws ServletException {
    Optional<String> value = Optional.ofNullable(config.getInitParameter(name)).map(String::strip);
    if (value.filter(String::isEmpty).isPresent()) {
      throw invalid(name, "is empty");
    }
    return value;
  }

  /** It leaves the value out, which can be a secret. */
  private static ServletException invalid(String name, String problem) {
    return new ServletException("IntegrityFilter's init parameter " + name + " " + problem);
  }
}
