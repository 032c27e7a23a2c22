package io.s3integrity.testing;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InputStream;
import java.lang.module.ModuleDescriptor;
import java.lang.reflect.Constructor;
import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.lang.reflect.Member;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Type;
import java.lang.reflect.TypeVariable;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.NavigableSet;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Compares what a module exports with its {@code api.txt}. Each line is one fact that a user's
 * program can rely on, so a compatible change only ever adds lines.
 */
public final class PublicApi {
  private static final String VECTOR_CLASS = "((Wide|Narrow)Md5Kernel|Transposer|Vectors)\\.class";
  private static final Path CLASSES = Path.of("target/classes");
  private static final Path LISTING = Path.of("api.txt");

  private final NavigableSet<String> facts = new TreeSet<>();

  private PublicApi() {}

  /** Checks the module in the working directory. {@code -Dapi.record} lists its additions. */
  public static void assertMatchesListing() throws IOException, ReflectiveOperationException {
    var current = new PublicApi();
    current.addModule();
    List<String> released = Files.readAllLines(LISTING);
    assertThat(released.stream().filter(fact -> !current.facts.contains(fact)))
        .as("Released API that is gone or changed. Add and deprecate; never remove")
        .isEmpty();
    if (Boolean.getBoolean("api.record")) {
      Files.writeString(LISTING, String.join("\n", current.facts) + "\n");
    }
    Files.readAllLines(LISTING).forEach(current.facts::remove);
    assertThat(current.facts)
        .as("New API. If it is to be supported for good, run with -Dapi.record")
        .isEmpty();
  }

  private void addModule() throws IOException, ReflectiveOperationException {
    ModuleDescriptor module;
    try (InputStream in = Files.newInputStream(CLASSES.resolve("module-info.class"))) {
      module = ModuleDescriptor.read(in);
    }
    for (ModuleDescriptor.Requires other : module.requires()) {
      if (other.modifiers().contains(ModuleDescriptor.Requires.Modifier.TRANSITIVE)) {
        facts.add(module.name() + " requires transitive " + other.name());
      }
    }
    for (ModuleDescriptor.Exports exported : module.exports()) {
      if (!exported.isQualified()) {
        facts.add(module.name() + " exports " + exported.source());
        addPackage(exported.source());
      }
    }
  }

  private void addPackage(String name) throws IOException, ReflectiveOperationException {
    try (Stream<Path> files = Files.list(CLASSES.resolve(name.replace('.', '/')))) {
      for (Path file : files.toList()) {
        String fileName = file.getFileName().toString();
        // The vector classes are not public, and load only with the incubator module.
        if (fileName.matches("\\w+\\.class") && !fileName.matches(VECTOR_CLASS)) {
          addType(Class.forName(name + "." + fileName.replace(".class", "")));
        }
      }
    }
  }

  private void addType(Class<?> type) throws IllegalAccessException {
    if (!isVisible(type.getModifiers())) {
      return;
    }
    String owner = type.getName() + ": ";
    facts.add(owner + kind(type) + variables(type.getTypeParameters()));
    Stream.concat(
            Stream.ofNullable(type.getGenericSuperclass()), Stream.of(type.getGenericInterfaces()))
        .filter(parent -> parent != Object.class)
        .forEach(parent -> facts.add(owner + "is a " + parent.getTypeName()));
    if (type.isInterface()) {
      // One line for all, since a further one would break every implementation.
      facts.add(owner + "asks for " + abstractMethods(type));
    }
    for (Field field : type.getDeclaredFields()) {
      if (isApi(field)) {
        facts.add(owner + describe(field));
      }
    }
    Stream.concat(Stream.of(type.getDeclaredConstructors()), Stream.of(type.getDeclaredMethods()))
        .filter(PublicApi::isApi)
        .forEach(member -> facts.add(owner + describe(member)));
    for (Class<?> nested : type.getDeclaredClasses()) {
      addType(nested);
    }
  }

  private static String kind(Class<?> type) {
    if (type.isEnum()) {
      return "enum";
    }
    String modifiers = Modifier.toString(type.getModifiers()) + (type.isSealed() ? " sealed" : "");
    return type.isInterface() ? modifiers : modifiers + (type.isRecord() ? " record" : " class");
  }

  private static List<String> abstractMethods(Class<?> type) {
    return Arrays.stream(type.getMethods())
        .filter(method -> Modifier.isAbstract(method.getModifiers()))
        .map(Method::getName)
        .sorted()
        .toList();
  }

  private static String describe(Field field) throws IllegalAccessException {
    boolean inlined =
        Modifier.isStatic(field.getModifiers())
            && (field.getType().isPrimitive() || field.getType() == String.class);
    return "%s %s %s%s"
        .formatted(
            Modifier.toString(field.getModifiers()),
            field.getGenericType().getTypeName(),
            field.getName(),
            inlined ? " = " + field.get(null) : "");
  }

  private static String describe(Executable member) {
    boolean overridable = !Modifier.isFinal(member.getDeclaringClass().getModifiers());
    int relevant =
        Modifier.PUBLIC | Modifier.PROTECTED | Modifier.STATIC | (overridable ? Modifier.FINAL : 0);
    Type[] thrown = member.getGenericExceptionTypes();
    return "%s(%s%s)%s%s, %s%s"
        .formatted(
            member instanceof Constructor ? "new" : member.getName(),
            names(member.getGenericParameterTypes()),
            member.isVarArgs() ? "..." : "",
            member instanceof Method method
                ? " gives " + method.getGenericReturnType().getTypeName()
                : "",
            thrown.length == 0 ? "" : " throws " + names(thrown),
            Modifier.toString(member.getModifiers() & relevant),
            variables(member.getTypeParameters()));
  }

  private static String variables(TypeVariable<?>[] variables) {
    return Arrays.stream(variables)
        .map(each -> " <" + each.getName() + " extends " + names(each.getBounds()) + ">")
        .collect(Collectors.joining());
  }

  private static String names(Type[] types) {
    return Arrays.stream(types).map(Type::getTypeName).collect(Collectors.joining(", "));
  }

  private static boolean isApi(Member member) {
    return isVisible(member.getModifiers()) && !member.isSynthetic();
  }

  private static boolean isVisible(int modifiers) {
    return Modifier.isPublic(modifiers) || Modifier.isProtected(modifiers);
  }
}
