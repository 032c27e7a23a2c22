package io.s3integrity.examples;

import io.s3integrity.chunked.SigningKey;
import io.s3integrity.error.RequestRefusedException;
import io.s3integrity.error.S3Error;
import io.s3integrity.http.Operation;
import io.s3integrity.http.UploadPolicy;
import io.s3integrity.http.UploadRequest;
import io.s3integrity.servlet.IntegrityFilter;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.EnumSet;
import org.apache.commons.codec.digest.DigestUtils;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.boot.web.servlet.FilterRegistrationBean;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.core.Ordered;
import org.springframework.web.bind.annotation.PutMapping;
import org.springframework.web.bind.annotation.RestController;

@EnableAutoConfiguration
@RestController
public class SpringServer {
  @Value("${directory}")
  private String directory;

  public static void main(String[] args) {
    start(9000, Path.of(args[0]), args[1]);
  }

  static ConfigurableApplicationContext start(int port, Path directory, String secret) {
    return new SpringApplicationBuilder(SpringServer.class)
        .properties("server.address=127.0.0.1", "server.port=" + port)
        .properties("directory=" + directory, "secret=" + secret)
        // An object can have any content type, and these would take some for forms.
        .properties("spring.mvc.formcontent.filter.enabled=false")
        .properties("spring.servlet.multipart.enabled=false")
        // Lets a client that is still sending read an early refusal.
        .properties("server.tomcat.max-swallow-size=64MB")
        .run();
  }

  @Bean
  FilterRegistrationBean<IntegrityFilter> integrity(@Value("${secret}") String secret) {
    var policy = UploadPolicy.compatible().withSigningKey(SigningKey.fromSecret(secret));
    var filter = new FilterRegistrationBean<>(new IntegrityFilter(policy));
    filter.setOrder(Ordered.HIGHEST_PRECEDENCE);
    filter.setDispatcherTypes(EnumSet.allOf(DispatcherType.class));
    return filter;
  }

  @PutMapping("/**")
  void put(HttpServletRequest request, HttpServletResponse response) throws IOException {
    IntegrityFilter.upload(request).require(Operation.PUT_OBJECT); // a copy is a PUT too
    String path = UploadRequest.pathOf(request.getRequestURI());
    if (!path.matches("(?s)/[^/]+/.+")) { // without an object key, it is CreateBucket
      throw new RequestRefusedException(S3Error.of(501, "NotImplemented", "Only PutObject"));
    }
    Path staged = Files.createTempFile(Path.of(directory), "upload", null);
    try {
      Files.copy(request.getInputStream(), staged, StandardCopyOption.REPLACE_EXISTING);
      IntegrityFilter.responseHeaders(request).forEach(response::setHeader);
      String name = DigestUtils.sha256Hex(path); // the path can hold ../
      Files.move(staged, staged.resolveSibling(name), StandardCopyOption.ATOMIC_MOVE);
    } finally {
      Files.deleteIfExists(staged);
    }
  }
}
