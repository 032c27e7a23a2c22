package io.s3integrity.cli.values;

/** Compares and shows words that come from a listing or a server. */
public final class Words {
  private Words() {}

  /** Returns a name in lower case, without what sets its words apart. */
  public static String normal(String name) {
    var letters = new StringBuilder();
    for (int i = 0; i < name.length(); i++) {
      if (Character.isLetterOrDigit(name.charAt(i))) {
        letters.append(Character.toLowerCase(name.charAt(i)));
      }
    }
    return letters.toString();
  }

  public static String quote(String text) {
    return "'" + (text.length() > 120 ? text.substring(0, 120) + "..." : text) + "'";
  }
}
