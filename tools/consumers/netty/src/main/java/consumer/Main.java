package consumer;

import io.netty.buffer.Unpooled;
import io.netty.channel.embedded.EmbeddedChannel;
import io.netty.handler.codec.http.HttpObject;
import io.netty.handler.codec.http.HttpServerCodec;
import io.netty.util.Version;
import io.s3integrity.http.UploadPolicy;
import io.s3integrity.netty.IntegrityHandler;
import java.io.IOException;

/** Prints Netty's version, and the response headers of the upload on standard input. */
public final class Main {
  private Main() {}

  public static void main(String[] args) throws IOException {
    var handler = new IntegrityHandler(UploadPolicy.compatible().withoutSignatureChecks());
    var channel = new EmbeddedChannel(new HttpServerCodec(), handler);
    channel.writeInbound(Unpooled.wrappedBuffer(System.in.readAllBytes()));
    for (Object message : channel.inboundMessages()) {
      IntegrityHandler.result((HttpObject) message)
          .map(
              upload -> Version.identify().get("netty-codec-http") + " " + upload.responseHeaders())
          .ifPresent(System.out::println);
    }
  }
}
