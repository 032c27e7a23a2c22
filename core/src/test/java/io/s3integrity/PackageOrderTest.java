package io.s3integrity;

import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaModifier;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.lang.reflect.Modifier;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class PackageOrderTest {
  /** Each package may use only those before it. */
  private static final List<String> ORDER =
      Stream.of(
              ".internal",
              ".internal.io",
              ".internal.keys",
              ".internal.lanes",
              ".hash",
              ".internal.hash",
              "",
              ".error",
              ".internal.header",
              ".internal.xml",
              ".internal.stored",
              ".verify",
              ".chunked",
              ".internal.wire",
              ".internal.signing",
              ".internal.form",
              ".http",
              ".auth",
              ".internal.admission",
              ".object",
              ".multipart",
              ".call",
              ".download",
              ".stream",
              ".internal.files",
              ".file")
          .map(name -> "io.s3integrity" + name)
          .toList();

  private static final JavaClasses CLASSES =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages("io.s3integrity");

  @Test
  void packagesDependOneWay() {
    assertThat(CLASSES.stream().map(JavaClass::getPackageName).distinct())
        .containsExactlyInAnyOrderElementsOf(ORDER);
    assertThat(CLASSES.stream().flatMap(each -> each.getDirectDependenciesFromSelf().stream()))
        .filteredOn(use -> rank(use.getTargetClass()) > rank(use.getOriginClass()))
        .isEmpty();
  }

  @Test
  void theApiShowsNoInternalOrThirdPartyType() {
    Stream<JavaClass> shown =
        CLASSES.stream()
            .filter(
                each ->
                    !each.getPackageName().contains("internal")
                        && Modifier.isPublic(each.reflect().getModifiers()))
            .flatMap(each -> each.getCodeUnits().stream())
            .filter(member -> member.getModifiers().contains(JavaModifier.PUBLIC))
            .flatMap(member -> member.getAllInvolvedRawTypes().stream());
    assertThat(shown.map(JavaClass::getPackageName).distinct())
        .contains("io.s3integrity.verify")
        .allMatch(name -> name.matches("java\\..*|io\\.s3integrity(?!\\.internal).*"));
  }

  private static int rank(JavaClass type) {
    return ORDER.indexOf(type.getPackageName());
  }
}
