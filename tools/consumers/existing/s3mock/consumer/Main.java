package consumer;

import com.adobe.testing.s3mock.S3MockApplication;
import io.s3integrity.servlet.IntegrityFilter;
import jakarta.servlet.DispatcherType;
import java.util.EnumSet;
import org.apache.catalina.connector.Connector;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.boot.web.servlet.FilterRegistrationBean;
import org.springframework.context.annotation.Bean;
import org.springframework.core.Ordered;

/** Runs S3Mock, which has no authentication. Usage: Main DIRECTORY alone|keyless|keyed */
public class Main {
  @SuppressWarnings("deprecation") // Nothing else tells which port was free.
  public static void main(String[] args) {
    S3MockApplication mock =
        S3MockApplication.start(
            "--spring.main.sources=" + Main.class.getName(),
            "--server.address=127.0.0.1",
            "--server.port=0",
            "--http.port=0",
            "--com.adobe.testing.s3mock.store.root=" + args[0],
            "--filter=" + args[1]);
    System.out.println("listening on http://127.0.0.1:" + mock.getHttpPort());
  }

  @Bean
  FilterRegistrationBean<IntegrityFilter> integrity(@Value("${filter}") String choice) {
    var registration = new FilterRegistrationBean<>(new IntegrityFilter());
    registration.setOrder(Ordered.HIGHEST_PRECEDENCE);
    registration.setDispatcherTypes(EnumSet.allOf(DispatcherType.class));
    registration.setEnabled(!choice.equals("alone"));
    if (choice.equals("keyed")) {
      registration.addInitParameter("secretKey", "testsecret");
    }
    return registration;
  }

  /** The plain port takes no notice of server.address. */
  @Bean
  static BeanPostProcessor onLoopback() {
    return new BeanPostProcessor() {
      @Override
      public Object postProcessAfterInitialization(Object bean, String name) {
        if (bean instanceof Connector connector) {
          connector.setProperty("address", "127.0.0.1");
        }
        return bean;
      }
    };
  }
}
