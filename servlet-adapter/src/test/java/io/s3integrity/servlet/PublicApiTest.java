package io.s3integrity.servlet;

import io.s3integrity.testing.PublicApi;
import org.junit.jupiter.api.Test;

class PublicApiTest {
  @Test
  void everyReleasedSignatureIsStillThere() throws Exception {
    PublicApi.assertMatchesListing();
  }
}
