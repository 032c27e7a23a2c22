package consumer;

import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.sun.net.httpserver.HttpServer;
import io.s3integrity.testkit.Endpoint;
import io.s3integrity.testkit.S3Contract;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import org.junit.jupiter.api.Test;

/** The testkit has to bring what it reads responses with. */
class ContractTest {
  @Test
  void aServerWithoutRoutesCreatesNoBucket() throws IOException {
    var server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    server.start();
    try {
      var address = URI.create("http://127.0.0.1:" + server.getAddress().getPort());
      var contract = S3Contract.of(Endpoint.of(address, "test", "testsecret"));
      String why = assertThrows(IOException.class, () -> contract.run(soFar -> {})).getMessage();
      assertTrue(why.contains("CreateBucket got 404"), why);
    } finally {
      server.stop(0);
    }
  }
}
