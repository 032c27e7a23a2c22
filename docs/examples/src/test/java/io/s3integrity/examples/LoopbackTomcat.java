package io.s3integrity.examples;

import io.s3integrity.testing.Client;
import jakarta.servlet.Servlet;
import jakarta.servlet.ServletContext;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Path;
import java.util.Set;
import java.util.function.Consumer;
import org.apache.catalina.LifecycleException;
import org.apache.catalina.startup.Tomcat;

/** A running container with one servlet, for the manual's ways to register the filter. */
final class LoopbackTomcat implements AutoCloseable {
  private final Tomcat tomcat = new Tomcat();

  LoopbackTomcat(Path base, Servlet servlet, Consumer<ServletContext> setUp)
      throws LifecycleException {
    tomcat.setSilent(true);
    tomcat.setBaseDir(base.toString());
    tomcat.setPort(0);
    tomcat.getConnector().setProperty("address", "127.0.0.1");
    tomcat
        .addContext("", null)
        .addServletContainerInitializer((classes, context) -> setUp.accept(context), Set.of());
    tomcat.addServlet("", "servlet", servlet).addMapping("/*");
    tomcat.start();
  }

  Client.Response send(byte[] request) throws IOException {
    int port = tomcat.getConnector().getLocalPort();
    try (var client = new Client(URI.create("http://127.0.0.1:" + port))) {
      return client.write(request).read();
    }
  }

  @Override
  public void close() throws LifecycleException {
    tomcat.stop();
    tomcat.destroy();
  }
}
