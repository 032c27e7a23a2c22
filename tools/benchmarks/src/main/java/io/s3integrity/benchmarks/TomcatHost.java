package io.s3integrity.benchmarks;

import io.s3integrity.ChecksumAlgorithm;
import io.s3integrity.http.UploadPolicy;
import io.s3integrity.servlet.IntegrityFilter;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.ServletContext;
import jakarta.servlet.http.HttpServlet;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.util.EnumSet;
import java.util.function.ObjIntConsumer;
import java.util.logging.LogManager;
import org.apache.catalina.LifecycleException;
import org.apache.catalina.connector.Connector;
import org.apache.catalina.startup.Tomcat;

/** A Tomcat that stores nothing. It has a thread for each upload, as it does by default. */
final class TomcatHost {
  private TomcatHost() {}

  /** Returns the port. */
  static int start(InetAddress address, boolean byHand, ChecksumAlgorithm algorithm)
      throws LifecycleException {
    // It would log each upload that the end of the trial cuts off.
    LogManager.getLogManager().reset();
    var tomcat = new Tomcat();
    tomcat.setBaseDir("target/tomcat");
    tomcat.setPort(0);
    Connector connector = tomcat.getConnector();
    connector.setProperty("address", address.getHostAddress());
    connector.setProperty("maxKeepAliveRequests", "-1");
    // It then reads as much at a time as Netty does, which is faster with and without us.
    connector.setProperty("socket.appReadBufSize", Integer.toString(Payload.BUFFER));
    tomcat
        .addContext("", null)
        .addServletContainerInitializer((types, context) -> add(context, byHand, algorithm), null);
    tomcat.start();
    return connector.getLocalPort();
  }

  private static void add(ServletContext context, boolean byHand, ChecksumAlgorithm algorithm) {
    context
        .addServlet("objects", byHand ? new HandWritten(algorithm) : new Answering())
        .addMapping("/*");
    if (!byHand) {
      context
          .addFilter("s3", IntegrityFilter.builder(UploadPolicy.compatible()).md5Lanes().build())
          .addMappingForUrlPatterns(EnumSet.allOf(DispatcherType.class), false, "/*");
    }
  }

  private static void read(HttpServletRequest request, ObjIntConsumer<byte[]> taker)
      throws IOException {
    byte[] buffer = HandWrittenDigests.BUFFER.get();
    InputStream body = request.getInputStream();
    for (int count; (count = body.read(buffer)) >= 0; ) {
      MeasuredServer.TAKEN.add(count);
      taker.accept(buffer, count);
    }
  }

  private static final class Answering extends HttpServlet {
    @Override
    protected void doPut(HttpServletRequest request, HttpServletResponse response)
        throws IOException {
      read(request, (bytes, count) -> {});
      IntegrityFilter.responseHeaders(request).forEach(response::setHeader);
    }
  }

  private static final class HandWritten extends HttpServlet {
    private final ChecksumAlgorithm algorithm;

    HandWritten(ChecksumAlgorithm algorithm) {
      this.algorithm = algorithm;
    }

    @Override
    protected void doPut(HttpServletRequest request, HttpServletResponse response)
        throws IOException {
      var digests = new HandWrittenDigests(algorithm);
      read(request, digests::update);
      digests.finish().forEach(response::setHeader);
    }
  }
}
