package io.schwarz.internal.job.sweep;

import io.schwarz.InputException;
import io.schwarz.internal.datasets.io.Numbers;
import io.schwarz.internal.job.run.Job;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/**
 * The cases of a sweep.
 *
 * @param command the words of the command that they share
 * @param varied the values in which each differs from it
 */
public record Plan(List<String> command, Job job, List<Map<String, String>> varied) {
    private static final int MAX_CASES = 100_000;

    /** Every row, times every combination of the lists' values. The last list changes fastest. */
    public static Plan of(
            List<String> command, Job job, List<Map<String, String>> rows, Map<String, List<String>> lists) {
        double count = lists.values().stream().mapToDouble(List::size).reduce(rows.size(), (a, b) -> a * b);
        if (count > MAX_CASES || count == 0) {
            throw new InputException("The sweep has " + Numbers.count((long) count, "case")
                    + ", but must have from 1 to " + Numbers.count(MAX_CASES, "case") + ".");
        }
        List<Map<String, String>> cases = rows;
        for (Map.Entry<String, List<String>> list : lists.entrySet()) {
            if (rows.stream().anyMatch(row -> row.containsKey(list.getKey()))) {
                throw new InputException(
                        "--" + list.getKey() + " is both varied and a column of the cases. Give it once.");
            }
            cases = cases.stream()
                    .flatMap(values -> list.getValue().stream().map(value -> {
                        Map<String, String> more = new LinkedHashMap<>(values);
                        more.put(list.getKey(), value);
                        return more;
                    }))
                    .toList();
        }
        return new Plan(command, job, cases);
    }

    Job job(int index) {
        return job.with(varied.get(index));
    }

    /** Groups the cases that differ only in their penalty. Each is warm-started from the one before it in its group. */
    Collection<List<Integer>> chains(Collection<Integer> cases) {
        return cases.stream()
                .collect(Collectors.groupingBy(
                        index -> {
                            Map<String, String> others = new HashMap<>(varied.get(index));
                            return others.remove("reg-param") == null ? index : others;
                        },
                        LinkedHashMap::new,
                        Collectors.toList()))
                .values();
    }
}
