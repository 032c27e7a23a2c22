package io.s3integrity.examples;

import io.s3integrity.auth.KeyLookup;
import io.s3integrity.auth.RequestAuthenticator;
import io.s3integrity.call.Address;
import io.s3integrity.call.Answer;
import io.s3integrity.call.PutCall;
import io.s3integrity.call.ReadCall;
import io.s3integrity.call.S3Call;
import io.s3integrity.call.S3Gate;
import io.s3integrity.call.StoredObject;
import io.s3integrity.http.UploadPolicy;
import io.s3integrity.object.ByteRange;
import io.s3integrity.servlet.IntegrityFilter;
import io.s3integrity.verify.VerifiedPayload;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.ServletContext;
import jakarta.servlet.http.HttpServlet;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.EnumSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.catalina.LifecycleException;
import org.apache.catalina.connector.Connector;
import org.apache.catalina.startup.Tomcat;

public class TomcatServer {
  private static final S3Gate GATE =
      S3Gate.authenticating(RequestAuthenticator.create(), KeyLookup.of("test", "testsecret"))
          .withDomains("localhost")
          .withPolicy(UploadPolicy.compatible().withSizeBounds(0, 64 << 20));

  @SuppressWarnings("ArrayRecordComponent") // It is never compared.
  record Blob(StoredObject value, byte[] bytes) {
    InputStream open(ByteRange range) {
      return new ByteArrayInputStream(bytes, (int) range.offset(), (int) range.length());
    }
  }

  final Map<Address, Blob> objects = new ConcurrentHashMap<>();

  public static void main(String[] args) throws LifecycleException {
    Tomcat tomcat = new TomcatServer().start(Integer.parseInt(args[0]), Path.of("target/tomcat"));
    System.out.println("listening on http://127.0.0.1:" + tomcat.getConnector().getLocalPort());
    tomcat.getServer().await();
  }

  Tomcat start(int port, Path workDirectory) throws LifecycleException {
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
        .addServletContainerInitializer((none, context) -> register(context), Set.of());
    tomcat.start();
    return tomcat;
  }

  // From here on, the code is the same in any container.
  private void register(ServletContext context) {
    var filter = context.addFilter("s3", IntegrityFilter.builder(GATE).build());
    filter.addMappingForUrlPatterns(EnumSet.allOf(DispatcherType.class), false, "/*");
    filter.setAsyncSupported(true);
    context.addServlet("storage", new Storage()).addMapping("/*");
  }

  private class Storage extends HttpServlet {
    @Override
    protected void service(HttpServletRequest request, HttpServletResponse response)
        throws IOException {
      Answer answer = serve(IntegrityFilter.call(request), request); // the filter sends any refusal
      response.setStatus(answer.status());
      answer.headers().forEach(response::setHeader);
      try (InputStream body = answer.body()) {
        body.transferTo(response.getOutputStream());
      }
    }
  }

  private Answer serve(S3Call call, HttpServletRequest request) throws IOException {
    if (call instanceof PutCall put) {
      byte[] bytes = request.getInputStream().readAllBytes(); // throws if the upload is damaged
      VerifiedPayload result = IntegrityFilter.result(request);
      synchronized (objects) { // so that a condition still holds when the object is replaced
        objects.put(put.address(), new Blob(put.finish(result, this::find), bytes));
      }
      return put.answer();
    }
    if (call instanceof ReadCall read) {
      Blob object = objects.get(read.address());
      if (object == null) {
        throw read.address().noSuchKey();
      }
      return read.answer(object.value(), object::open);
    }
    throw call.notImplemented();
  }

  private Optional<StoredObject> find(Address address) {
    return Optional.ofNullable(objects.get(address)).map(Blob::value);
  }
}
