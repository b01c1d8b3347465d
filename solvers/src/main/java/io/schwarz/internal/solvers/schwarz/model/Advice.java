package io.schwarz.internal.solvers.schwarz.model;

import io.schwarz.internal.partitioners.subdomain.Layout;
import io.schwarz.internal.solvers.schwarz.method.MethodName;
import io.schwarz.internal.solvers.schwarz.method.Setting;
import io.schwarz.internal.solvers.schwarz.method.Traits;
import java.util.Set;

/**
 * A model's defaults for the options that were left open, and which options it supports.
 *
 * @param method the method that is to run, which is not {@code auto}
 * @param levels the levels, or 0 if the problem knows no coarse space
 * @param damps whether its local problems can be damped
 * @param bounded whether it has bounds that can be split
 * @param own the settings that it may read itself, whichever method runs
 */
public record Advice(
        MethodName method,
        Traits traits,
        Layout layout,
        int levels,
        boolean damps,
        boolean bounded,
        Set<Setting<?>> own) {}
