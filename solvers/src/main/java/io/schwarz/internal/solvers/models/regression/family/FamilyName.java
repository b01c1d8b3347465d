package io.schwarz.internal.solvers.models.regression.family;

import java.util.Arrays;
import java.util.Locale;
import java.util.Optional;
import java.util.function.IntFunction;

/** The families by the names that users give them, and that stored models keep. */
public enum FamilyName {
    AUTO(classes -> classes > 2 ? new Multinomial(classes) : new Binomial()),
    BINOMIAL(classes -> new Binomial()),
    MULTINOMIAL(Multinomial::new),
    GAUSSIAN(classes -> new Gaussian()),
    POISSON(classes -> new Poisson());

    private final IntFunction<Family> maker;

    FamilyName(IntFunction<Family> maker) {
        this.maker = maker;
    }

    public static Optional<FamilyName> named(String name) {
        return Arrays.stream(values())
                .filter(known -> known.toString().equals(name))
                .findFirst();
    }

    /** The family for a label with so many classes. A family of quantities ignores that number. */
    public Family family(int classes) {
        return maker.apply(classes);
    }

    /** Whether its label names a class, and is no quantity. */
    public boolean hasClasses() {
        return family(2).classes() > 0;
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}
