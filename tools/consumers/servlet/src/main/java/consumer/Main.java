package consumer;

import io.s3integrity.http.UploadPolicy;
import io.s3integrity.servlet.IntegrityFilter;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.http.HttpServlet;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.EnumSet;
import org.eclipse.jetty.ee10.servlet.ServletContextHandler;
import org.eclipse.jetty.server.LocalConnector;
import org.eclipse.jetty.server.Server;

/** Prints Jetty's response to the upload on standard input, on one line. */
public final class Main extends HttpServlet {
  @Override
  protected void doPut(HttpServletRequest request, HttpServletResponse response)
      throws IOException {
    request.getInputStream().readAllBytes();
    IntegrityFilter.responseHeaders(request).forEach(response::setHeader);
  }

  public static void main(String[] args) throws Exception {
    var server = new Server();
    var connector = new LocalConnector(server);
    server.addConnector(connector);
    var context = new ServletContextHandler();
    var filter = new IntegrityFilter(UploadPolicy.compatible().withoutSignatureChecks());
    context.addFilter(filter, "/*", EnumSet.of(DispatcherType.REQUEST));
    context.addServlet(new Main(), "/*");
    server.setHandler(context);
    server.start();
    try {
      var client = connector.connect();
      client.addInput(ByteBuffer.wrap(System.in.readAllBytes()));
      String response = client.getResponse();
      response = response.startsWith("HTTP/1.1 100") ? client.getResponse() : response;
      System.out.println(response.replace("\r\n", " "));
    } finally {
      server.stop();
    }
  }
}
