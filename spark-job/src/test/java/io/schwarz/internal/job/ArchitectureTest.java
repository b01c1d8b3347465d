package io.schwarz.internal.job;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
    private static final String[] MODELS = {
        "..models.pde..",
        "..models.program..",
        "..models.flow..",
        "..models.network..",
        "..models.custom..",
        "..models.tv..",
        "..models.regression.."
    };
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
        forbid("..pde..", "..method..", "..engine..", "..space..", "..assembly..", "..correction..");
        forbid("..method..", "..pde..", "..driver..");
        forbid("..engine..", "..pde..", "..method..", "..space..", "..assembly..", "..correction..");
    }

    @Test
    void theRuntimeAndTheKernelsKnowNothingAboveThem() {
        for (String floor : List.of("..runtime..", "..linear..", "..kernel..", "..solvers.graph..")) {
            forbid(floor, "..solvers.schwarz..", "..models..");
        }
        forbid("..runtime..", "..linear..", "..kernel..");
    }

    @Test
    void noModelKnowsAnotherOrTheLoopAndTheMethodsKnowNone() {
        requireApart(MODELS);
        noClasses()
                .that()
                .resideInAPackage("..models..")
                .and()
                .doNotHaveSimpleName("Regression")
                .should()
                .dependOnClassesThat()
                .resideInAPackage("..driver..")
                .check(CLASSES);
        forbid("..solvers.schwarz..", "..models..");
        forbid("..models.sparse..", MODELS);
        forbid("..models.graph..", MODELS);
    }

    @Test
    void regressionIsLayeredAndTheCommandsEnterItByOneDoor() {
        forbid("..regression.family..", "..regression.rows..", "..solvers.schwarz..");
        forbid("..regression.rows..", "..regression.objective..", "..solvers.schwarz..");
        requireApart("..regression.primal..", "..regression.dual..");
        forbid("..job..", "..regression.primal..", "..regression.dual..");
    }

    @Test
    void noCommandKnowsAnother() {
        requireApart(Stream.of("solve", "fit", "predict", "denoise", "qp", "flow", "inspect")
                .map(command -> "..job." + command + "..")
                .toArray(String[]::new));
    }

    private static void requireApart(String... packages) {
        for (String one : packages) {
            forbid(
                    one,
                    Arrays.stream(packages).filter(other -> !other.equals(one)).toArray(String[]::new));
        }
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
