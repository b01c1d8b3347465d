package io.schwarz.internal.job;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
    private static final JavaClasses CLASSES = new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .importPackages("io.schwarz");

    @Test
    void importsPointOneWay() {
        forbid("..datasets..", "..partitioners..", "..solvers..", "..job..");
        forbid("..partitioners..", "..solvers..", "..job..");
        forbid("..solvers..", "..job..", "..partitioners.spark..", "org.apache.spark..", "scala..");
    }

    @Test
    void packagesFormNoCycles() {
        slices().matching("io.schwarz.(**)").should().beFreeOfCycles().check(CLASSES);
    }

    @Test
    void problemsMethodsAndEnginesDoNotKnowEachOther() {
        forbid("..pde..", "..method..", "..engine..", "..space..");
        forbid("..method..", "..pde..", "..driver..");
        forbid("..engine..", "..pde..", "..method..", "..space..");
    }

    private static void forbid(String from, String... targets) {
        noClasses()
                .that()
                .resideInAPackage(from)
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage(targets)
                .check(CLASSES);
    }
}
