package io.s3integrity.cli;

/**
 * Loads the Vector API for MD5 in lanes. {@code --add-modules} would do so too, but makes the JVM
 * print a warning on every run. The jar's manifest exports the JDK package that this needs.
 */
final class VectorModule {
  private VectorModule() {}

  /** Has to run before anything uses {@code Md5Lanes}. */
  static void load() {
    try {
      if (Boolean.parseBoolean(System.getProperty("s3integrity.lanes", "true"))) {
        Class.forName("jdk.internal.module.Modules")
            .getMethod("loadModule", String.class)
            .invoke(null, "jdk.incubator.vector");
      }
    } catch (ReflectiveOperationException e) {
      // Plain MD5 gives the same results.
    }
  }
}
