package io.s3integrity.cli.check.bucket;

import static org.assertj.core.api.Assertions.assertThat;

import io.s3integrity.Checksum;
import io.s3integrity.ChecksumAlgorithm;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import software.amazon.awssdk.core.SdkPojo;
import software.amazon.awssdk.services.s3.model.HeadObjectResponse;
import software.amazon.awssdk.services.s3.model.ObjectPart;
import software.amazon.awssdk.utils.builder.Buildable;

class ResponseDigestsTest {
  @ParameterizedTest
  @EnumSource
  void theSdkHasAFieldForEachAlgorithm(ChecksumAlgorithm algorithm) {
    Checksum value = Checksum.fromBytes(algorithm, new byte[algorithm.length()]);
    for (SdkPojo response :
        List.<SdkPojo>of(
            HeadObjectResponse.builder(),
            ObjectPart.builder(),
            software.amazon.awssdk.services.s3.model.Checksum.builder())) {
      response.sdkFields().stream()
          .filter(field -> field.memberName().equals(algorithm.xmlElement()))
          .forEach(field -> field.set(response, value.toBase64()));
      var built = (SdkPojo) ((Buildable) response).build();

      assertThat(ResponseDigests.checksumIn(built))
          .as("%s in %s, which may need a newer SDK", algorithm, built)
          .contains(value);
    }
  }
}
