package io.s3integrity.testing;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.util.function.IntFunction;

/** Ways to fill a document that cost an unbounded parser much time or memory. */
public enum CostlyXml {
  NAMESPACES_ON_THE_ROOT("<ROOT", i -> " xmlns:a" + i + "='u'", "><ITEM/></ROOT>"),
  ATTRIBUTES("<ROOT", i -> " a" + i + "=''", "><ITEM/></ROOT>"),
  NAMESPACES_ON_EACH_ELEMENT("<ROOT><ITEM>", i -> "<a" + namespaces() + "/>", "</ITEM></ROOT>"),
  NAMESPACE_URIS("<ROOT><ITEM>", i -> "<a xmlns='" + i + "'/>", "</ITEM></ROOT>"),
  ELEMENT_NAMES("<ROOT><ITEM>", i -> "<a" + i + "/>", "</ITEM></ROOT>"),
  ATTRIBUTE_NAMES("<ROOT><ITEM>", i -> "<a b" + i + "=''/>", "</ITEM></ROOT>"),
  INSTRUCTIONS("<ROOT>", i -> "<?a" + i + "?>", "</ROOT>"),
  ELEMENTS("<ROOT><ITEM>", i -> "<a/>", "</ITEM></ROOT>"),
  NESTING("<ROOT><ITEM>", i -> "<a>", ""),
  TEXT("<ROOT><ITEM><FIELD>€", i -> "a", "</FIELD></ITEM></ROOT>"),
  REFERENCES("<ROOT>", i -> "&#32;", "</ROOT>"),
  CDATA("<ROOT><ITEM><FIELD><![CDATA[€", i -> " ", "]]></FIELD></ITEM></ROOT>"),
  COMMENT("<ROOT><!--€", i -> " ", "--></ROOT>"),
  ATTRIBUTE_VALUE("<ROOT a='€", i -> " ", "'/>"),
  DECLARATION("<?xml version='", i -> "1", "'?><ROOT/>"),
  BLANKS("<ROOT>", i -> " ", "</ROOT>");

  private final String start;

  @SuppressWarnings("ImmutableEnumChecker") // The lambdas hold no state.
  private final IntFunction<String> filler;

  private final String end;

  CostlyXml(String start, IntFunction<String> filler, String end) {
    this.start = start;
    this.filler = filler;
    this.end = end;
  }

  /** Returns a CompleteMultipartUpload of just under 8 MiB. */
  public byte[] complete() {
    return document(8 << 20, "CompleteMultipartUpload", "Part", "ETag");
  }

  /** Returns a DeleteObjects of just under 2 MiB. */
  public byte[] delete() {
    return document(2 << 20, "Delete", "Object", "Key");
  }

  private byte[] document(int size, String root, String item, String field) {
    String[] ends =
        (start + "|" + end)
            .replace("ROOT", root)
            .replace("ITEM", item)
            .replace("FIELD", field)
            .split("\\|", 2);
    var xml = new ByteArrayOutputStream(size);
    xml.writeBytes(ends[0].getBytes(UTF_8));
    for (int i = 0; xml.size() < size - 20_000; i++) {
      xml.writeBytes(filler.apply(i).getBytes(UTF_8));
    }
    xml.writeBytes(ends[1].getBytes(UTF_8));
    return xml.toByteArray();
  }

  private static String namespaces() {
    var text = new StringBuilder();
    for (int i = 0; i < 1000; i++) {
      text.append(" xmlns:a").append(i).append("='u'");
    }
    return text.toString();
  }
}
