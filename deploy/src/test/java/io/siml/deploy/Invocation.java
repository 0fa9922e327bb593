package io.siml.deploy;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.siml.deploy.cli.Main;
import io.siml.deploy.process.StopSignal;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** One run of the command, in this process or in its own. */
final class Invocation implements AutoCloseable {
    static final Duration PATIENCE = Duration.ofSeconds(90);

    private static final ObjectMapper JSON = new ObjectMapper();
    private static final Path JAR = Programs.JARS.resolve("siml.jar");

    private final ByteArrayOutputStream out = new ByteArrayOutputStream();
    private final ByteArrayOutputStream err = new ByteArrayOutputStream();
    private final CompletableFuture<Integer> status = new CompletableFuture<>();
    private final StopSignal stop = new StopSignal();
    private Process process;

    /** In this process, to its end. Arguments are split at spaces, except for paths. */
    static Invocation run(Object... arguments) {
        Invocation invocation = start(arguments);
        invocation.status();
        return invocation;
    }

    /** In this process. Only one may run at a time, since it takes over the standard streams. */
    static Invocation start(Object... arguments) {
        Invocation invocation = new Invocation();
        new Thread(() -> invocation.runHere(words(arguments))).start();
        return invocation;
    }

    /** The packaged jar in a process of its own. */
    static Invocation spawn(Path folder, List<String> javaOptions, Object... arguments) throws IOException {
        List<String> command = new ArrayList<>(List.of(Programs.ofTheJdk("java").toString()));
        command.add("-Djava.io.tmpdir=" + Files.createDirectories(folder.resolve("tmp")));
        // Short runs start faster without the optimising compiler.
        command.addAll(javaOptions.isEmpty() ? List.of("-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC") : javaOptions);
        command.addAll(List.of("-jar", JAR.toString()));
        command.addAll(List.of(words(arguments)));
        Invocation invocation = new Invocation();
        invocation.process =
                new ProcessBuilder(command).directory(folder.toFile()).start();
        new Thread(invocation::follow).start();
        return invocation;
    }

    static Invocation spawn(Path folder, Object... arguments) throws IOException {
        return spawn(folder, List.of(), arguments);
    }

    private static String[] words(Object... arguments) {
        return Arrays.stream(arguments)
                .flatMap(argument -> argument instanceof Path
                        ? Stream.of(argument.toString())
                        : Arrays.stream(argument.toString().split(" ")))
                .filter(word -> !word.isEmpty())
                .toArray(String[]::new);
    }

    private void runHere(String[] words) {
        PrintStream realOut = System.out;
        PrintStream realErr = System.err;
        System.setOut(new PrintStream(out, true, UTF_8));
        System.setErr(new PrintStream(err, true, UTF_8));
        int result = -1;
        try {
            result = Main.run(stop, words);
        } finally {
            System.setOut(realOut);
            System.setErr(realErr);
            status.complete(result);
        }
    }

    private void follow() {
        Thread errors = new Thread(() -> copy(process.getErrorStream(), err));
        errors.start();
        copy(process.getInputStream(), out);
        try {
            errors.join();
            status.complete(process.waitFor());
        } catch (InterruptedException e) {
            status.completeExceptionally(e);
        }
    }

    private void copy(InputStream from, OutputStream to) {
        try {
            from.transferTo(to);
        } catch (IOException e) {
            status.completeExceptionally(e);
        }
    }

    int status() {
        await().alias("the command's end")
                .atMost(PATIENCE)
                .pollInterval(Duration.ofMillis(10))
                .until(status::isDone);
        return status.join();
    }

    OutputStream in() {
        return process.getOutputStream();
    }

    long pid() {
        return process.pid();
    }

    String out() {
        return out.toString(UTF_8);
    }

    String err() {
        return err.toString(UTF_8);
    }

    /** The whole lines of JSON so far. */
    List<JsonNode> results() {
        String text = out();
        return text.substring(0, text.lastIndexOf('\n') + 1)
                .lines()
                .map(Invocation::parse)
                .toList();
    }

    /** The results of a run that must succeed. */
    List<JsonNode> finalResults() {
        assertThat(status()).as(this::err).isZero();
        return results();
    }

    void awaitResults(int count) {
        await().atMost(PATIENCE)
                .untilAsserted(() -> assertThat(results()).as(this::err).hasSizeGreaterThanOrEqualTo(count));
    }

    void awaitMessage(String text) {
        await().atMost(PATIENCE).untilAsserted(() -> assertThat(err()).contains(text));
    }

    /** The address that a broker announces. */
    String awaitAddress() {
        awaitMessage("Ctrl-C stops");
        return Pattern.compile("127\\.0\\.0\\.1:\\d+")
                .matcher(err())
                .results()
                .findFirst()
                .orElseThrow()
                .group();
    }

    /** The address that a dashboard announces. */
    String awaitUrl() {
        awaitMessage("The dashboard is at");
        return Pattern.compile("(?<=dashboard is at )\\S+")
                .matcher(err())
                .results()
                .findFirst()
                .orElseThrow()
                .group();
    }

    void assertRefused(String... causes) {
        assertThat(status()).as(this::err).isEqualTo(2);
        assertThat(err().lines())
                .singleElement()
                .asString()
                .startsWith("siml: ")
                .contains(causes);
        assertThat(out()).isEmpty();
    }

    /** Asks it to stop, with SIGTERM if it is a process, and returns its status. */
    int stop() {
        stop.raise();
        if (process != null) {
            process.toHandle().destroy();
        }
        return status();
    }

    /** Ends a process as kill -9 does. */
    @Override
    public void close() {
        if (process != null) {
            process.toHandle().destroyForcibly();
        }
        stop();
    }

    static JsonNode parse(String line) {
        try {
            return JSON.readTree(line);
        } catch (JsonProcessingException e) {
            throw new AssertionError("Not JSON: " + line, e);
        }
    }
}
