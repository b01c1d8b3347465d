package io.schwarz.internal.partitioners.subdomain;

import io.schwarz.internal.datasets.collect.Buckets;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Deals subdomains out to tasks. Each colour is cut into equal runs of consecutive subdomains, one a task, so that a
 * sweep over one colour keeps all tasks busy and a task's subdomains lie together.
 */
public final class Placement implements Serializable {
    private static final long serialVersionUID = 1;

    /** A subdomain's colour and number. */
    public record Key(int colour, int number) implements Serializable {}

    private final int[] colours;
    private final int[] tasks;
    private final int taskCount;

    /** Places subdomains with these colours on at most so many tasks. */
    public Placement(int[] colours, int mostTasks) {
        this.colours = colours;
        this.taskCount = Math.min(mostTasks, colours.length);
        this.tasks = new int[colours.length];
        Buckets byColour =
                Buckets.invert(colours, 1, Arrays.stream(colours).max().orElseThrow() + 1);
        for (int colour = 0; colour < byColour.count(); colour++) {
            int[] members = byColour.get(colour);
            for (int i = 0; i < members.length; i++) {
                tasks[members[i]] = members.length < taskCount
                        ? (byColour.start()[colour] + i) % taskCount
                        : (int) ((long) i * taskCount / members.length);
            }
        }
    }

    public int taskCount() {
        return taskCount;
    }

    public int task(Key key) {
        return tasks[key.number];
    }

    /** The subdomains of a task, by rising number. */
    public List<Key> keys(int task) {
        return IntStream.range(0, tasks.length)
                .filter(number -> tasks[number] == task)
                .mapToObj(number -> new Key(colours[number], number))
                .toList();
    }
}
