package consumer;

import io.s3integrity.servlet.IntegrityFilter;
import jakarta.servlet.DispatcherType;
import java.lang.reflect.Field;
import java.net.URI;
import java.util.EnumSet;
import java.util.Properties;
import org.gaul.s3proxy.BlobStores;
import org.gaul.s3proxy.S3Proxy;
import org.gaul.s3proxy.auth.AuthenticationType;
import org.gaul.shaded.org.eclipse.jetty.ee10.servlet.FilterHolder;
import org.gaul.shaded.org.eclipse.jetty.ee10.servlet.ServletContextHandler;
import org.gaul.shaded.org.eclipse.jetty.server.Server;

/** Runs s3proxy with its own authentication. Usage: Main DIRECTORY alone|keyless|keyed */
public class Main {
  public static void main(String[] args) throws Exception {
    var storage = new Properties();
    storage.setProperty("jclouds.filesystem.basedir", args[0]);
    S3Proxy proxy =
        S3Proxy.builder()
            .endpoint(URI.create("http://127.0.0.1:0"))
            .awsAuthentication(AuthenticationType.AWS_V2_OR_V4, "test", "testsecret")
            .blobStore(BlobStores.create("filesystem", storage))
            .build();
    if (!args[1].equals("alone")) {
      FilterHolder filter =
          contextOf(proxy)
              .addFilter(IntegrityFilter.class, "/*", EnumSet.allOf(DispatcherType.class));
      if (args[1].equals("keyed")) {
        filter.setInitParameter("secretKey", "testsecret");
      }
    }
    proxy.start();
    System.out.println("listening on http://127.0.0.1:" + proxy.getPort());
  }

  /** s3proxy has no hook for filters, and its own copy of Jetty. */
  private static ServletContextHandler contextOf(S3Proxy proxy)
      throws ReflectiveOperationException {
    Field server = S3Proxy.class.getDeclaredField("server");
    server.setAccessible(true);
    return ((Server) server.get(proxy)).getDescendant(ServletContextHandler.class);
  }
}
