package io.s3integrity.examples;

import io.s3integrity.auth.KeyLookup;
import io.s3integrity.auth.RequestAuthenticator;
import io.s3integrity.error.RequestRefusedException;
import io.s3integrity.error.S3Error;
import io.s3integrity.http.Operation;
import io.s3integrity.http.UploadPolicy;
import io.s3integrity.http.UploadRequest;
import io.s3integrity.servlet.IntegrityFilter;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.ServletContext;
import jakarta.servlet.http.HttpServlet;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.EnumSet;
import java.util.Set;
import org.apache.catalina.LifecycleException;
import org.apache.catalina.connector.Connector;
import org.apache.catalina.startup.Tomcat;
import org.apache.commons.codec.digest.DigestUtils;

public class TomcatServer {
  public static void main(String[] args) throws IOException, LifecycleException {
    Path directory = Files.createDirectories(Path.of("objects"));
    Tomcat tomcat = start(Integer.parseInt(args[0]), directory, Path.of("target/tomcat"));
    System.out.println("listening on http://127.0.0.1:" + tomcat.getConnector().getLocalPort());
    tomcat.getServer().await();
  }

  static Tomcat start(int port, Path directory, Path workDirectory) throws LifecycleException {
    var tomcat = new Tomcat();
    tomcat.setBaseDir(workDirectory.toString());
    tomcat.setPort(port);
    Connector connector = tomcat.getConnector();
    connector.setThrowOnFailure(true); // such as a port that is in use
    connector.setProperty("address", "127.0.0.1");
    // Lets a client that is still sending a large body read an early refusal.
    connector.setProperty("maxSwallowSize", Integer.toString(64 << 20));
    // Lets object keys with %2F and %5C through.
    connector.setEncodedSolidusHandling("passthrough");
    connector.setEncodedReverseSolidusHandling("passthrough");
    tomcat
        .addContext("", null)
        .addServletContainerInitializer((none, context) -> register(context, directory), Set.of());
    tomcat.start();
    return tomcat;
  }

  // This method and the servlet below are the same in any container.
  private static void register(ServletContext context, Path directory) {
    var integrity =
        IntegrityFilter.builder(UploadPolicy.compatible())
            .authenticate(RequestAuthenticator.create(), KeyLookup.of("test", "testsecret"));
    var filter = context.addFilter("s3", integrity.build());
    filter.addMappingForUrlPatterns(EnumSet.allOf(DispatcherType.class), false, "/*");
    filter.setAsyncSupported(true);
    context.addServlet("uploads", new Uploads(directory)).addMapping("/*");
  }

  private static class Uploads extends HttpServlet {
    private final Path directory;

    Uploads(Path directory) {
      this.directory = directory;
    }

    @Override
    protected void service(HttpServletRequest request, HttpServletResponse response)
        throws IOException {
      IntegrityFilter.upload(request).require(Operation.PUT_OBJECT); // a copy is a PUT too
      String path = UploadRequest.pathOf(request.getRequestURI());
      if (!path.matches("(?s)/[^/]+/.+")) { // without an object key, it is CreateBucket
        throw new RequestRefusedException(S3Error.of(501, "NotImplemented", "Only PutObject"));
      }
      Path file = directory.resolve(DigestUtils.sha256Hex(path)); // the path can hold ../
      Path staged = Files.createTempFile(directory, "upload", null);
      try {
        // This throws if the upload is damaged, and the filter then sends S3's error.
        Files.copy(request.getInputStream(), staged, StandardCopyOption.REPLACE_EXISTING);
        IntegrityFilter.responseHeaders(request).forEach(response::setHeader);
        Files.move(staged, file, StandardCopyOption.ATOMIC_MOVE);
      } finally {
        Files.deleteIfExists(staged);
      }
      System.out.println("stored: " + request.getRequestURI() + " as " + file);
    }
  }
}
