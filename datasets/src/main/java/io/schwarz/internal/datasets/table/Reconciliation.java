package io.schwarz.internal.datasets.table;

import io.schwarz.InputException;
import io.schwarz.internal.datasets.io.Numbers;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Reads another table by a model's encoding, though it may have been saved in another locale. */
public final class Reconciliation {
    private Reconciliation() {}

    /** The encoding with the table's own decimal marks and order of dates, where it shows them. */
    public static Encoding of(Encoding model, TableProfile profile, Consumer<String> warnings) {
        List<ColumnProfile> columns =
                profile.roles.features().stream().map(i -> profile.columns[i]).toList();
        List<ColumnProfile> changed = Ambiguity.telling(IntStream.range(0, columns.size())
                .filter(c -> model.columns().get(c).kind() != Encoding.Kind.TEXT
                        && Objects.equals(
                                Ambiguity.own(columns.get(c)),
                                !model.columns().get(c).turned()))
                .mapToObj(columns::get));
        List<Encoding.Feature> features = new ArrayList<>();
        for (Encoding.Feature feature : model.columns()) {
            ColumnProfile column = columns.get(features.size());
            String conflict = feature.kind() == Encoding.Kind.TEXT ? null : Ambiguity.conflict(column);
            if (conflict != null) {
                throw new InputException(conflict);
            }
            requireSameUnit(feature, profile.roles.heading(), column.name);
            features.add(feature.turned(Objects.requireNonNullElse(
                    Ambiguity.settled(column, changed, profile.roles.heading().conventions()), feature.turned())));
            List<Map.Entry<String, Vocabulary.Use>> unknown = unknown(model, feature, column);
            if (2 * count(unknown)
                    > (feature.kind() == Encoding.Kind.TEXT
                            ? count(column.texts().uses().entrySet())
                            : column.present())) {
                warnings.accept(profile.roles.heading().table() + ", column '" + column.name
                        + "': most of its values are unknown to the model, such as '"
                        + unknown.get(0).getKey() + "', and so tell it nothing.");
            }
        }
        Encoding.Response response = model.response();
        ModelTerms terms = model.terms();
        profile.roles.auxiliaries().forEach((role, position) -> {
            long gaps = profile.columns[position].count(Token.Form.MISSING);
            if (gaps > 0 && role != ModelTerms.Role.TRIALS) {
                warnings.accept(profile.roles.heading().table() + ", column '" + profile.columns[position].name
                        + "': the " + role.option() + " is missing in " + Numbers.count(gaps, "row")
                        + ", whose predictions are left empty.");
            }
        });
        List<ModelTerms.Auxiliary> auxiliaries = terms.auxiliaries().stream()
                .map(one -> new ModelTerms.Auxiliary(
                        one.role(),
                        one.column(),
                        isTurned(
                                profile.roles.auxiliaries().getOrDefault(one.role(), -1),
                                one.turned(),
                                profile,
                                changed)))
                .toList();
        return model.with(
                        features,
                        response != null && isTurned(profile.roles.label(), response.turned(), profile, changed))
                .with(new ModelTerms(auxiliaries, terms.splines(), terms.interactions(), terms.effects()));
    }

    /** A plain number does not say whether it counts days or nanoseconds. */
    private static void requireSameUnit(Encoding.Feature feature, Heading heading, String column) {
        boolean fitted = Storage.isDuration(feature.storage());
        if (fitted != Storage.isDuration(heading.storage(column))) {
            throw new InputException(heading.table() + ", column '" + column + "': the model was fitted to "
                    + (fitted ? "durations, but these are plain values" : "plain values, but these are durations")
                    + ", so their units may differ. Store the column as it was stored for the fit.");
        }
    }

    /** Whether a column of numbers, which may be absent, has decimal commas. */
    private static boolean isTurned(int position, boolean formerly, TableProfile profile, List<ColumnProfile> changed) {
        if (position < 0) {
            return false;
        }
        ColumnProfile column = profile.columns[position];
        String conflict = Ambiguity.conflict(column);
        if (conflict != null) {
            throw new InputException(conflict);
        }
        return Objects.requireNonNullElse(
                Ambiguity.settled(column, changed, profile.roles.heading().conventions()), formerly);
    }

    private static long count(Collection<Map.Entry<String, Vocabulary.Use>> texts) {
        return texts.stream().mapToLong(text -> text.getValue().count()).sum();
    }

    private static List<Map.Entry<String, Vocabulary.Use>> unknown(
            Encoding model, Encoding.Feature feature, ColumnProfile column) {
        boolean text = feature.kind() == Encoding.Kind.TEXT;
        CategoryNormaliser folding =
                text ? model.folding(feature.categories()) : new CategoryNormaliser(false, false, false);
        Set<String> known = (text
                        ? feature.categories().stream()
                        : Token.TRUTHS.stream().flatMap(truth -> Stream.of(truth, truth.toUpperCase(Locale.ROOT))))
                .map(folding::key)
                .collect(Collectors.toSet());
        return !text && feature.kind() != Encoding.Kind.BOOLEAN
                ? List.of()
                : (text ? column.texts() : column.words)
                        .uses().entrySet().stream()
                                .filter(use -> !known.contains(folding.key(use.getKey())))
                                .sorted(Map.Entry.comparingByKey())
                                .toList();
    }
}
