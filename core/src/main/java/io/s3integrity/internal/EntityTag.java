package io.s3integrity.internal;

/**
 * An entity tag of any server (RFC 9110 8.8.3). S3 takes one without its quotes too.
 *
 * @param text what stands between the quotes
 */
public record EntityTag(String text, boolean isWeak) {
  private static final String WEAK = "W/";

  public static EntityTag parse(String value) {
    String tag = Text.stripBlanks(value);
    boolean isWeak = tag.startsWith(WEAK);
    tag = isWeak ? tag.substring(WEAK.length()) : tag;
    boolean quoted = tag.length() >= 2 && tag.startsWith("\"") && tag.endsWith("\"");
    return new EntityTag(quoted ? tag.substring(1, tag.length() - 1) : tag, isWeak);
  }

  /** Drops every quote at either end, paired or not, as S3 does in a list of parts. */
  public static String withoutQuotes(String value) {
    return Text.strip(value, c -> c == '"');
  }

  /** Tells whether this names the very bytes of an object with that unquoted tag. */
  public boolean stronglyMatches(String etag) {
    return !isWeak && text.equals(etag);
  }
}
