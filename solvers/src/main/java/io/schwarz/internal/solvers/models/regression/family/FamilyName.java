package io.schwarz.internal.solvers.models.regression.family;

import io.schwarz.internal.datasets.io.OptionValues;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The families by the names that users give them, and that stored models keep. Each lists its links, the default first. */
public enum FamilyName {
    AUTO(
            (classes, link, none) -> classes > 2 ? new Multinomial(classes) : binomial(2, link),
            Link.LOGIT,
            Link.PROBIT,
            Link.CLOGLOG),
    BINOMIAL((classes, link, none) -> binomial(classes, link), Link.LOGIT, Link.PROBIT, Link.CLOGLOG),
    MULTINOMIAL((classes, link, none) -> new Multinomial(classes), Link.LOGIT),
    GAUSSIAN((classes, link, none) -> tweedie(0, link), Link.IDENTITY, Link.LOG, Link.INVERSE),
    POISSON(
            (classes, link, none) -> link.equals(Link.LOG) ? new Poisson() : new Tweedie(1, link, false),
            Link.LOG,
            Link.IDENTITY,
            Link.SQRT),
    GAMMA((classes, link, none) -> tweedie(2, link), Link.LOG, Link.INVERSE, Link.IDENTITY),
    TWEEDIE(
            (classes, link, power) -> tweedie(Objects.requireNonNullElse(power, 1.5), link),
            Link.LOG,
            Link.IDENTITY,
            Link.INVERSE,
            Link.SQRT),
    NEGATIVE_BINOMIAL(
            (classes, link, theta) -> new NegativeBinomial(Objects.requireNonNullElse(theta, 1.0), theta == null),
            Link.LOG);

    private interface Maker {
        Family make(int classes, Link link, @Nullable Double parameter);
    }

    private final Maker maker;
    private final List<Link> links;

    FamilyName(Maker maker, Link... links) {
        this.maker = maker;
        this.links = List.of(links);
    }

    private static Family binomial(int classes, Link link) {
        return classes > 0 && link.equals(Link.LOGIT) ? new Binomial() : new Proportion(link, classes > 0 ? 2 : 0);
    }

    private static Family tweedie(double power, Link link) {
        return power == 0 && link.equals(Link.IDENTITY) ? new Gaussian() : new Tweedie(power, link, true);
    }

    public static Optional<FamilyName> named(String name) {
        return Arrays.stream(values())
                .filter(known -> known.toString().equals(name))
                .findFirst();
    }

    /** The family with its default link and parameter. */
    public Family family(int classes) {
        return family(classes, null, null);
    }

    /**
     * The family for a label with so many classes, which is 0 for a share of trials. A family of quantities ignores that number.
     *
     * @param link its name, or for Tweedie also a power of the mean; null for the default
     * @param parameter Tweedie's variance power, or the negative binomial's theta; null for 1.5, or to estimate theta
     */
    public Family family(int classes, @Nullable String link, @Nullable Double parameter) {
        Link chosen = link == null
                ? links.get(0)
                : Link.named(link)
                        .filter(named -> links.contains(named) || (this == TWEEDIE && !Double.isNaN(named.power())))
                        .orElseThrow(() -> OptionValues.invalid(
                                "link",
                                links.stream().map(Link::name).collect(Collectors.joining(" or "))
                                        + " under the family " + this,
                                link));
        return maker.make(classes, chosen, parameter);
    }

    public List<Link> links() {
        return links;
    }

    /** Whether its label names a class, unless there are trials. */
    public boolean hasClasses() {
        return family(2).classes() > 0;
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}
