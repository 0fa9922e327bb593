package io.siml.bench.speed;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.regex.Pattern;
import org.slf4j.LoggerFactory;

/** The packaged product in a process of its own, with the time at which each result came. */
final class Product implements AutoCloseable {
    static final List<String> ONE_CORE = List.of("taskset", "--cpu-list", "0");

    private static final Duration PATIENCE = Duration.ofMinutes(3);
    static final Path JAR = Path.of("deploy", "target", "siml.jar").toAbsolutePath();

    private final Process process;
    private final Path log;
    private final Thread reader = new Thread(this::read);
    private final List<Long> arrivals = Collections.synchronizedList(new ArrayList<>());
    private final AtomicInteger warm = new AtomicInteger();
    private volatile double peakMegabytes;

    Product(Path folder, String arguments) throws IOException {
        this(folder, List.of(), "-Xmx2g", arguments);
    }

    Product(Path folder, List<String> prefix, String heap, String arguments) throws IOException {
        this(JAR, folder, prefix, heap, arguments);
    }

    Product(Path jar, Path folder, List<String> prefix, String heap, String arguments) throws IOException {
        List<String> command = new ArrayList<>(prefix);
        command.addAll(
                List.of(Path.of(System.getProperty("java.home"), "bin", "java").toString()));
        // As the launcher does.
        command.add("-XX:G1HeapRegionSize=4m");
        command.addAll(List.of(heap.split(" ")));
        command.addAll(List.of("-jar", jar.toString()));
        command.addAll(List.of(arguments.split(" +")));
        log = Files.createTempFile(folder, "siml", ".log");
        process = new ProcessBuilder(command)
                .directory(folder.toFile())
                .redirectError(log.toFile())
                .start();
        reader.start();
    }

    private void read() {
        try (BufferedReader lines = process.inputReader(UTF_8)) {
            for (String line = lines.readLine(); line != null; line = lines.readLine()) {
                arrivals.add(System.nanoTime());
                warm.addAndGet(line.contains("\"warm\"") ? 1 : 0);
                if (arrivals.size() % 4 == 0) {
                    notePeak();
                }
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private void notePeak() {
        try {
            find("VmHWM:\\s+(\\d+)", Path.of("/proc/" + process.pid() + "/status"))
                    .ifPresent(size -> peakMegabytes = Long.parseLong(size) * 1024e-6);
        } catch (IOException e) {
            LoggerFactory.getLogger(Product.class).debug("The process has just ended", e);
        }
    }

    /** The first group of what it says on standard error, once it has. */
    String awaitSaying(String pattern) throws IOException {
        for (long deadline = System.nanoTime() + PATIENCE.toNanos();
                find(pattern, log).isEmpty(); ) {
            pause(deadline);
        }
        return find(pattern, log).orElseThrow();
    }

    void awaitResults(int count) throws IOException {
        for (long deadline = System.nanoTime() + PATIENCE.toNanos(); arrivals.size() < count; ) {
            pause(deadline);
        }
    }

    private void pause(long deadline) throws IOException {
        if (!process.isAlive() || System.nanoTime() - deadline > 0) {
            throw new IOException("The product did not get there: " + Files.readString(log));
        }
        LockSupport.parkNanos(Duration.ofMillis(20).toNanos());
    }

    Product finished() throws IOException, InterruptedException {
        reader.join();
        if (process.waitFor() != 0) {
            throw new IOException(Files.readString(log));
        }
        return this;
    }

    long arrival(int result) {
        return arrivals.get(result);
    }

    /** The mean over the later half of the results, so with its collections and full solves, but without the start. */
    double millisPerResult() {
        return millisPerResult(1);
    }

    /** The same for results that come so many at a time. */
    double millisPerResult(int together) {
        int groups = arrivals.size() / together;
        int last = groups * together - 1;
        int first = (groups + 1) / 2 * together - 1;
        return (arrivals.get(last) - arrivals.get(first)) / 1e6 / (last - first);
    }

    /** The first group of each match in what it has said on standard error. */
    List<Double> figures(String pattern) throws IOException {
        return Pattern.compile(pattern)
                .matcher(Files.readString(log))
                .results()
                .map(match -> Double.valueOf(match.group(1)))
                .toList();
    }

    double residentMegabytes() throws IOException {
        return Long.parseLong(find("RssAnon:\\s+(\\d+)", Path.of("/proc/" + process.pid() + "/status"))
                        .orElseThrow())
                * 1024e-6;
    }

    /** After a full collection. */
    double liveHeapMegabytes() throws IOException, InterruptedException {
        Path histogram = log.resolveSibling("histogram.txt");
        new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "jcmd").toString(),
                        Long.toString(process.pid()),
                        "GC.class_histogram")
                .redirectOutput(histogram.toFile())
                .start()
                .waitFor();
        return Long.parseLong(find("Total +\\d+ +(\\d+)", histogram).orElseThrow()) / 1e6;
    }

    double warmShare() {
        return warm.get() / (double) arrivals.size();
    }

    /** The largest resident size so far. */
    double peakMegabytes() {
        return peakMegabytes;
    }

    private static Optional<String> find(String pattern, Path file) throws IOException {
        return Pattern.compile(pattern)
                .matcher(Files.readString(file))
                .results()
                .map(match -> match.group(1))
                .findFirst();
    }

    @Override
    public void close() {
        process.toHandle().destroy();
        process.onExit().join();
    }
}
