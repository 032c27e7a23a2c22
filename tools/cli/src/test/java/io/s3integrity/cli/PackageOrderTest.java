package io.s3integrity.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.Dependency;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.List;
import org.junit.jupiter.api.Test;

class PackageOrderTest {
  private static final String ROOT = "io.s3integrity.cli";

  /** What all commands share. Each of these may use only those before it. */
  private static final List<String> SHARED = List.of(ROOT + ".values", ROOT + ".process");

  private static final List<Dependency> USES =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests()).importPackages(ROOT).stream()
              .flatMap(each -> each.getDirectDependenciesFromSelf().stream())
              .toList();

  @Test
  void aCommandUsesOnlyItsOwnPackagesAndTheSharedOnes() {
    assertThat(USES)
        .filteredOn(use -> to(use).startsWith(ROOT))
        .isNotEmpty()
        .filteredOn(use -> !mayUse(from(use), to(use)))
        .isEmpty();
  }

  @Test
  void theAwsSdkIsUsedInOnePackage() {
    assertThat(USES.stream().filter(use -> to(use).startsWith("software.amazon")))
        .map(PackageOrderTest::from)
        .containsOnly(ROOT + ".check.bucket");
  }

  private static boolean mayUse(String from, String to) {
    if (SHARED.contains(from)) {
      return SHARED.subList(0, SHARED.indexOf(from) + 1).contains(to);
    }
    boolean listsABucket = from.endsWith(".bucket") && to.endsWith(".listing");
    return to.startsWith(from) || SHARED.contains(to) || listsABucket;
  }

  private static String from(Dependency use) {
    return use.getOriginClass().getPackageName();
  }

  private static String to(Dependency use) {
    JavaClass type = use.getTargetClass().getBaseComponentType();
    return type.getPackageName();
  }
}
