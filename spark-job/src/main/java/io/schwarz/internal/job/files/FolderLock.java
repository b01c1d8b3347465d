package io.schwarz.internal.job.files;

import io.schwarz.InputException;
import io.schwarz.internal.datasets.io.Decoding;
import io.schwarz.internal.datasets.io.Location;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Timer;
import java.util.TimerTask;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.locks.LockSupport;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Keeps a second run out of a folder. Object stores have no locks, so each run leaves a hidden file that names its host and its
 * process, and then looks for the file of another. It rewrites its own now and then, by which others see that it still runs.
 */
final class FolderLock implements AutoCloseable {
    private static final String PREFIX = ".running-";
    private static final Duration RENEWAL = Duration.ofSeconds(20);

    /** A run counts as dead when it has not renewed its file for so long, unless this host can see its process. */
    private static final Duration SILENCE = Duration.ofSeconds(90);

    /** Two runs that start together see each other. Both then step back for a random time, at most so often. */
    private static final int ATTEMPTS = 4;

    private static final Pattern LINE = Pattern.compile("(\\S+) (\\d{1,18}) (-?\\d{1,18}) (\\d{1,18})\\n");

    /** A run. Its times are milliseconds since 1970. The start of its process tells that from a later one with the same id. */
    private record Holder(String host, long process, long started, long renewed) {
        static Holder self() {
            ProcessHandle self = ProcessHandle.current();
            return new Holder(thisHost(), self.pid(), start(self), System.currentTimeMillis());
        }

        private static long start(ProcessHandle process) {
            return process.info().startInstant().map(Instant::toEpochMilli).orElse(-1L);
        }

        /** The start is derived from the time of booting, which moves a little when the clock is set. */
        boolean isAlive() {
            return host.equals(thisHost())
                    ? ProcessHandle.of(process)
                            .filter(handle -> Math.abs(start(handle) - started) < 2000 && !isZombie(handle))
                            .isPresent()
                    : System.currentTimeMillis() - renewed < SILENCE.toMillis();
        }

        /** A killed process keeps its id until its parent has noticed, but no longer has a command. */
        private static boolean isZombie(ProcessHandle process) {
            ProcessHandle.Info info = process.info();
            return info.command().isEmpty() && info.commandLine().isEmpty();
        }
    }

    private final Location file;
    private final Timer renewal = new Timer("schwarz-lock", true);
    private boolean held = true;

    private FolderLock(Location file) {
        this.file = file;
    }

    /** Linux gives the name without asking a name server, which may take seconds. */
    private static String thisHost() {
        try {
            Path name = Path.of("/proc/sys/kernel/hostname");
            return Files.isReadable(name)
                    ? Files.readString(name).strip()
                    : InetAddress.getLocalHost().getHostName();
        } catch (IOException unnamed) {
            return "localhost";
        }
    }

    /** Takes a folder, or throws an input error that names the run that has it. An {@code heir} takes it in any case. */
    static FolderLock take(Location folder, String mark, boolean heir) throws IOException {
        FolderLock lock = new FolderLock(folder.child(PREFIX + mark));
        try {
            for (int attempt = 1; !lock.tryTaking(heir, attempt == ATTEMPTS); attempt++) {
                lock.file.delete();
                LockSupport.parkNanos(ThreadLocalRandom.current().nextLong(300_000_000));
            }
        } catch (IOException | RuntimeException e) {
            lock.close();
            throw e;
        }
        lock.renewal.schedule(
                new TimerTask() {
                    @Override
                    public void run() {
                        lock.renew();
                    }
                },
                RENEWAL.toMillis(),
                RENEWAL.toMillis());
        return lock;
    }

    private boolean tryTaking(boolean heir, boolean lastAttempt) throws IOException {
        write();
        for (Location other : files(file.parent())) {
            if (other.name().equals(file.name())) {
                continue;
            }
            Holder holder = heir ? null : holder(other);
            if (holder != null && lastAttempt) {
                throw taken(file.parent(), other, holder);
            } else if (holder != null) {
                return false;
            }
            other.delete();
        }
        return true;
    }

    /** Throws an input error if a run has the folder. It changes nothing. */
    static void requireFree(Location folder) throws IOException {
        for (Location file : folder.isFolder() ? files(folder) : List.<Location>of()) {
            Holder holder = holder(file);
            if (holder != null) {
                throw taken(folder, file, holder);
            }
        }
    }

    private static InputException taken(Location folder, Location file, Holder holder) {
        return new InputException("Another run is using " + folder + ": process " + holder.process + " on "
                + holder.host + ". Wait for it to end, or give another --out. If it was killed, delete " + file.name()
                + " there.");
    }

    private static List<Location> files(Location folder) throws IOException {
        return folder.list().stream()
                .filter(name -> name.startsWith(PREFIX))
                .map(folder::child)
                .toList();
    }

    /** The living run that a file names, or null. A file that is being written is read again. */
    private static @Nullable Holder holder(Location file) throws IOException {
        for (int attempt = 0; attempt < ATTEMPTS; attempt++) {
            try (InputStream in = file.open()) {
                Matcher line = LINE.matcher(Decoding.text(in.readNBytes(1024)));
                if (line.matches()) {
                    Holder holder = new Holder(
                            line.group(1),
                            Long.parseLong(line.group(2)),
                            Long.parseLong(line.group(3)),
                            Long.parseLong(line.group(4)));
                    return holder.isAlive() ? holder : null;
                }
            } catch (NoSuchFileException ended) {
                return null;
            }
            LockSupport.parkNanos(50_000_000);
        }
        return null;
    }

    private void write() throws IOException {
        Holder self = Holder.self();
        String line = self.host + " " + self.process + " " + self.started + " " + self.renewed + "\n";
        Artifact.write(file, out -> out.write(line.getBytes(StandardCharsets.UTF_8)));
    }

    private synchronized void renew() {
        try {
            if (held) {
                write();
            }
        } catch (IOException passing) {
            return; // the run itself will meet a fault that lasts, and report it
        }
    }

    @Override
    public synchronized void close() {
        held = false;
        renewal.cancel();
        try {
            file.delete();
        } catch (IOException kept) {
            return; // the next run sees that this process has ended
        }
    }
}
