package io.s3integrity.testkit;

import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class PackageOrderTest {
  private static final String API = "io.s3integrity.testkit";

  /** Each package may use only those before it, and the names of modes, faults and outcomes. */
  private static final List<String> ORDER =
      Stream.of(".internal.wire", ".internal.judge", ".internal.plan", ".internal.report", "")
          .map(name -> API + name)
          .toList();

  private static final JavaClasses CLASSES =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages(API);

  @Test
  void packagesDependOneWay() {
    assertThat(CLASSES.stream().map(JavaClass::getPackageName).distinct())
        .containsExactlyInAnyOrderElementsOf(ORDER);
    assertThat(CLASSES.stream().flatMap(each -> each.getDirectDependenciesFromSelf().stream()))
        .filteredOn(use -> !isName(use.getTargetClass().getBaseComponentType()))
        .filteredOn(use -> rank(use.getTargetClass()) > rank(use.getOriginClass()))
        .isEmpty();
  }

  /** They are released in the exported package, and are in effect the lowest layer. */
  @Test
  void theNamesUseOnlyEachOther() {
    assertThat(
            CLASSES.stream()
                .filter(PackageOrderTest::isName)
                .flatMap(each -> each.getDirectDependenciesFromSelf().stream())
                .map(use -> use.getTargetClass().getBaseComponentType())
                .filter(used -> rank(used) >= 0 && !used.isAnonymousClass()))
        .isNotEmpty()
        .allMatch(PackageOrderTest::isName);
  }

  private static boolean isName(JavaClass type) {
    return (type.getPackageName().equals(API) && type.isEnum())
        || type.isEquivalentTo(Capability.class);
  }

  private static int rank(JavaClass type) {
    return ORDER.indexOf(type.getPackageName());
  }
}
