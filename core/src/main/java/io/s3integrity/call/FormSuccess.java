package io.s3integrity.call;

import io.s3integrity.internal.Text;
import io.s3integrity.internal.header.HeaderNames;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;

/** The answer that a form asks for: a redirect, or a status of 200, 201 or 204. */
final class FormSuccess {
  private static final Pattern WEB_ADDRESS = Pattern.compile("(?i)https?://[^/?#\\s].*");

  private final Address address;
  private final String location;
  private final Optional<String> redirect;
  private final Optional<String> status;

  FormSuccess(CallHead form, Address address) {
    this.address = address;
    Map<String, String> fields = form.parameters.asMap();
    String bucket = form.url();
    location =
        inAHeader(bucket.endsWith("/") ? bucket : bucket + "/") + Text.escapeInUrl(address.key());
    // As in S3, an address that cannot be used counts as absent.
    redirect =
        Optional.ofNullable(fields.getOrDefault("success_action_redirect", fields.get("redirect")))
            .map(String::strip)
            .filter(WEB_ADDRESS.asMatchPredicate())
            .map(FormSuccess::inAHeader);
    status = Optional.ofNullable(fields.get("success_action_status")).map(String::strip);
  }

  Answer with(Map<String, String> etagAndChecksum) {
    Map<String, String> headers = new LinkedHashMap<>(etagAndChecksum);
    String etag = headers.getOrDefault(HeaderNames.ETAG, "");
    headers.put("location", redirect.map(url -> withResult(url, etag)).orElse(location));
    if (redirect.isPresent()) {
      return Answer.empty(303, headers);
    }
    if (status.equals(Optional.of("201"))) {
      return new ResponseXml("PostResponse")
          .add("Location", location)
          .add(address)
          .add("ETag", etag)
          .toAnswer(201, headers);
    }
    return Answer.empty(status.equals(Optional.of("200")) ? 200 : 204, headers);
  }

  private String withResult(String url, String etag) {
    int hash = url.indexOf('#');
    String beforeFragment = hash < 0 ? url : url.substring(0, hash);
    return "%s%sbucket=%s&key=%s&etag=%s%s"
        .formatted(
            beforeFragment,
            beforeFragment.contains("?") ? "&" : "?",
            Text.escapeInUrl(address.bucket()),
            Text.escapeInUrl(address.key()),
            Text.escapeInUrl(etag),
            url.substring(beforeFragment.length()));
  }

  /** Escapes only what is not printable ASCII, so that the URL's own escapes stay. */
  private static String inAHeader(String url) {
    var out = new StringBuilder();
    for (int c : url.codePoints().toArray()) {
      String character = Character.toString(c);
      out.append(c > ' ' && c <= '~' ? character : Text.escapeInUrl(character));
    }
    return out.toString();
  }
}
