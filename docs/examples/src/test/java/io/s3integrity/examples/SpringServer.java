package io.s3integrity.examples;

import io.s3integrity.auth.KeyLookup;
import io.s3integrity.auth.RequestAuthenticator;
import io.s3integrity.call.Address;
import io.s3integrity.call.PutCall;
import io.s3integrity.call.S3Call;
import io.s3integrity.call.S3Gate;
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
    var keys = KeyLookup.of("test", args[1]);
    start(9000, Path.of(args[0]), S3Gate.authenticating(RequestAuthenticator.create(), keys));
  }

  static ConfigurableApplicationContext start(int port, Path directory, S3Gate gate) {
    return new SpringApplicationBuilder(SpringServer.class)
        .properties("server.address=127.0.0.1", "server.port=" + port)
        .initializers(context -> context.getBeanFactory().registerSingleton("gate", gate))
        .properties("directory=" + directory)
        // An object can have any content type, and these would take some for forms.
        .properties("spring.mvc.formcontent.filter.enabled=false")
        .properties("spring.servlet.multipart.enabled=false")
        // Lets a client that is still sending read an early refusal.
        .properties("server.tomcat.max-swallow-size=64MB")
        .run();
  }

  @Bean
  FilterRegistrationBean<IntegrityFilter> integrity(S3Gate gate) {
    var filter = new FilterRegistrationBean<>(IntegrityFilter.builder(gate).build());
    filter.setOrder(Ordered.HIGHEST_PRECEDENCE);
    filter.setDispatcherTypes(EnumSet.allOf(DispatcherType.class));
    return filter;
  }

  @PutMapping("/**")
  void put(HttpServletRequest request, HttpServletResponse response) throws IOException {
    S3Call call = IntegrityFilter.call(request);
    if (!(call instanceof PutCall put)) { // a copy is a PUT too
      throw call.notImplemented();
    }
    Path staged = Files.createTempFile(Path.of(directory), "upload", null);
    try {
      Files.copy(request.getInputStream(), staged, StandardCopyOption.REPLACE_EXISTING);
      put.finish(
          IntegrityFilter.result(request),
          address -> {
            throw put.notImplemented(); // a condition
          });
      Files.move(staged, fileOf(put.address()), StandardCopyOption.ATOMIC_MOVE);
      put.answer().headers().forEach(response::setHeader);
    } finally {
      Files.deleteIfExists(staged);
    }
  }

  private Path fileOf(Address address) {
    // A key can hold ../, so it is no file name.
    return Path.of(directory)
        .resolve(DigestUtils.sha256Hex(address.bucket() + "/" + address.key()));
  }
}
