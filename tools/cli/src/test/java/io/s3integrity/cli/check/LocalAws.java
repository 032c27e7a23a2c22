package io.s3integrity.cli.check;

import java.util.Map;
import org.junit.jupiter.api.extension.AfterAllCallback;
import org.junit.jupiter.api.extension.BeforeAllCallback;
import org.junit.jupiter.api.extension.ExtensionContext;

/** Gives the SDK in this process static keys, and keeps it from the user's own settings. */
final class LocalAws implements BeforeAllCallback, AfterAllCallback {
  static final String KEY = "test";
  static final String SECRET = "testsecret";

  private static final Map<String, String> PROPERTIES =
      Map.of(
          "aws.accessKeyId", KEY,
          "aws.secretAccessKey", SECRET,
          "aws.disableEc2Metadata", "true",
          "aws.configFile", "target/none",
          "aws.sharedCredentialsFile", "target/none",
          "aws.maxAttempts", "2");

  @Override
  public void beforeAll(ExtensionContext context) {
    PROPERTIES.forEach(System::setProperty);
  }

  @Override
  public void afterAll(ExtensionContext context) {
    PROPERTIES.keySet().forEach(System::clearProperty);
  }
}
