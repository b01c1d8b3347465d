package io.schwarz.internal.solvers.schwarz.model;

import io.schwarz.internal.datasets.io.OptionNames;
import io.schwarz.internal.partitioners.subdomain.Layout;
import io.schwarz.internal.solvers.schwarz.method.MethodName;
import io.schwarz.internal.solvers.schwarz.method.Scheme;
import io.schwarz.internal.solvers.schwarz.method.Setting;
import io.schwarz.internal.solvers.schwarz.method.Tuning;
import io.schwarz.internal.solvers.schwarz.problem.LocalSolver;
import io.schwarz.internal.solvers.schwarz.problem.LocalSteps;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The options with every choice made.
 *
 * @param levels the number of levels, or 0 if the problem knows no coarse space
 * @param byName as in {@link Options#byName}, with null for those that have no effect
 * @param warnings a sentence for each option that was given but has no effect
 */
public record Choices(
        Options asked,
        MethodName method,
        Scheme scheme,
        Layout layout,
        int levels,
        LocalSolver solver,
        boolean splitsBounds,
        Map<String, @Nullable Object> byName,
        List<String> warnings) {
    /** These depend on the problem, and not on the method. */
    private static final Set<String> GENERAL = Set.of("damping", "constraints", "decomposition");

    public static Choices of(Options asked, Advice advice) {
        Tuning tuning = new Tuning(asked.settings());
        Layout layout = advice.layout();
        Scheme scheme = advice.method().scheme(tuning, advice.traits());
        LocalSolver solver = new LocalSolver(
                tuning.take(
                        Setting.LOCAL_STEPS,
                        layout.isNodal()
                                ? new LocalSteps(1, false)
                                : asked.isAutomatic() ? LocalSteps.ADAPTIVE : LocalSteps.EXACT),
                tuning.takeIf(advice.damps(), Setting.DAMPING, 1.0, 1.0),
                advice.method().isAdditive());
        boolean split = tuning.takeIf(
                        advice.bounded(), Setting.CONSTRAINTS, Setting.Constraints.SHARED, Setting.Constraints.SHARED)
                == Setting.Constraints.SPLIT;
        Map<String, @Nullable Object> byName = asked.byName(advice.method(), layout, tuning::inForce);
        byName.put(Setting.LEVELS.name(), advice.levels() == 0 ? null : advice.levels());
        List<String> warnings = new ArrayList<>();
        asked.byName().forEach((name, value) -> {
            if (value != null
                    && byName.get(name) == null
                    && advice.own().stream().noneMatch(own -> own.name().equals(name))) {
                boolean known = Setting.ALL.stream()
                        .anyMatch(setting -> setting.name().equals(name) && tuning.isKnown(setting));
                warnings.add(OptionNames.subject(name) + " has no effect on "
                        + (GENERAL.contains(name)
                                ? "this problem."
                                : "the method " + asked.method() + (known ? " for this problem." : ".")));
            }
        });
        warnOfLayout(asked, advice, split, warnings);
        return new Choices(asked, advice.method(), scheme, layout, advice.levels(), solver, split, byName, warnings);
    }

    private static void warnOfLayout(Options asked, Advice advice, boolean split, List<String> warnings) {
        Integer levels = Setting.LEVELS.in(asked.settings());
        if (levels != null && levels > 1 && advice.levels() == 1) {
            warnings.add("Option `levels=" + levels + "` has no effect: "
                    + (split ? "split constraints have no coarse space." : "the coarse space is empty here."));
        }
        if (advice.layout().isNodal() && (levels != null || asked.layout().overlap() != null)) {
            warnings.add(
                    "Option `levels` and option `overlap` have no effect on the nodal decomposition, which has every level.");
        }
        if (asked.layout().counts().size() > 1 && advice.layout().counts().size() == 1) {
            warnings.add("Option `subdomains=" + asked.layout() + "` gives " + advice.layout()
                    + " parts: only a grid has axes to count along.");
        }
    }

    public double tolerance() {
        return asked.tolerance();
    }
}
