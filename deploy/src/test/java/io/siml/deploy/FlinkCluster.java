package io.siml.deploy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A standalone cluster of real processes on loopback. Its class path has Flink and OpenBLAS, and nothing of ours. */
final class FlinkCluster implements AutoCloseable {
    static final Path JOB_JAR = Programs.JARS.resolve("siml-job.jar");

    private static final String IN_FLINKS_LIB =
            "(flink-(?!connector-kafka)|commons-(cli|lang3|text|math3|io|compress|collections)"
                    + "|kryo|minlog|objenesis|reflectasm|javassist|jsr305|snakeyaml-engine|snappy|lz4"
                    + "|async-profiler|slf4j|frocksdbjni|forstjni"
                    + "|javacpp|openblas).*";

    static final String APPLICATION = "org.apache.flink.container.entrypoint.StandaloneApplicationClusterEntryPoint";
    private static final String CLIENT = "org.apache.flink.client.cli.CliFrontend";

    final String rest;
    Process jobManager;

    final List<Process> workers = new ArrayList<>();

    private final Path folder;
    private final List<Process> all = new ArrayList<>();

    /** Each setting is a line of its config.yaml, and wins over the usual one. */
    FlinkCluster(Path folder, String... settings) throws IOException {
        int restPort = Programs.freePort();
        this.folder = Files.createDirectories(folder);
        this.rest = "http://127.0.0.1:" + restPort + "/";
        String usual = """
                jobmanager.rpc.address: 127.0.0.1
                jobmanager.rpc.port: %d
                jobmanager.bind-host: 127.0.0.1
                taskmanager.host: 127.0.0.1
                taskmanager.bind-host: 127.0.0.1
                rest.address: 127.0.0.1
                rest.bind-address: 127.0.0.1
                rest.port: %d
                io.tmp.dirs: %s
                web.tmpdir: %3$s
                heartbeat.interval: 1s
                classloader.parent-first-patterns.additional: org.bytedeco.
                taskmanager.cpu.cores: 1
                taskmanager.memory.task.heap.size: 512m
                taskmanager.memory.task.off-heap.size: 128m
                taskmanager.memory.framework.heap.size: 128m
                taskmanager.memory.framework.off-heap.size: 128m
                taskmanager.memory.managed.size: 0m
                taskmanager.memory.network.min: 64m
                taskmanager.memory.network.max: 64m
                taskmanager.memory.jvm-metaspace.size: 256m
                taskmanager.memory.jvm-overhead.min: 192m
                taskmanager.memory.jvm-overhead.max: 192m
                """.formatted(Programs.freePort(), restPort, folder);
        Map<String, String> lines = new TreeMap<>();
        Stream.concat(usual.lines(), Stream.of(settings)).forEach(line -> lines.put(line.split(":")[0], line));
        Files.write(folder.resolve("config.yaml"), lines.values());
    }

    /** With a ZooKeeper that runs already, and patience for no more than a few seconds. */
    static FlinkCluster highlyAvailable(Path folder, String... settings) throws IOException {
        int port = Programs.freePort();
        FlinkCluster cluster = new FlinkCluster(
                folder,
                Stream.concat(
                                Stream.of(settings),
                                Stream.of(
                                        "high-availability.type: zookeeper",
                                        "zookeeper.sasl.disable: true",
                                        "high-availability.zookeeper.quorum: 127.0.0.1:" + port,
                                        "high-availability.zookeeper.client.session-timeout: 6s",
                                        "high-availability.storageDir: "
                                                + folder.resolve("ha").toUri()))
                        .toArray(String[]::new));
        cluster.startZooKeeper(port);
        return cluster;
    }

    Process startJobManager() throws IOException {
        return start("org.apache.flink.runtime.entrypoint.StandaloneSessionClusterEntrypoint", "--configDir", folder);
    }

    /** Flink's own copy of the ZooKeeper server. */
    private void startZooKeeper(int port) throws IOException {
        Path file = Files.writeString(
                folder.resolve("zoo.cfg"),
                "clientPortAddress=127.0.0.1\nclientPort=" + port
                        + "\ntickTime=500\ninitLimit=10\nsyncLimit=5\nadmin.enableServer=false\ndataDir="
                        + folder.resolve("zookeeper"));
        start("org.apache.flink.runtime.zookeeper.FlinkZooKeeperQuorumPeer", "--zkConfigFile", file, "--peerId", 1);
    }

    /** A command of the docs, as they have it. Flink's scripts stand for their main classes, with their arguments. */
    Process type(Path workingFolder, String command) throws IOException {
        List<String> words = List.of(command.split(" "));
        if (words.get(0).equals("flink")) {
            return start(workingFolder, CLIENT, words.subList(1, words.size()));
        }
        assertThat(words.subList(0, 2)).containsExactly("standalone-job.sh", "start");
        return start(
                workingFolder,
                APPLICATION,
                Stream.concat(Stream.of("--configDir", folder), words.stream().skip(2))
                        .toList());
    }

    /** Of a process that has ended. */
    String outputOf(Process process) throws Exception {
        assertThat(process.waitFor(3, TimeUnit.MINUTES)).isTrue();
        return Files.readString(folder.resolve("log-" + all.indexOf(process)));
    }

    static String jobIn(String output) {
        Matcher id = Pattern.compile("submitted with JobID (\\w+)").matcher(output);
        assertThat(id.find()).as(output).isTrue();
        return id.group(1);
    }

    /** Counted since the job's present JobManager took it over. */
    int checkpoints(String job) throws Exception {
        return Fixtures.json(rest + "jobs/" + job + "/checkpoints")
                .at("/counts/completed")
                .asInt();
    }

    /** One JobManager and two TaskManagers of one slot each. */
    FlinkCluster startSession() throws IOException {
        jobManager = startJobManager();
        startWorker();
        startWorker();
        await().atMost(Invocation.PATIENCE)
                .ignoreExceptions()
                .until(() ->
                        Fixtures.json(rest + "overview").get("taskmanagers").asInt() == 2);
        return this;
    }

    void startWorker(Object... settings) throws IOException {
        workers.add(start(
                "org.apache.flink.runtime.taskexecutor.TaskManagerRunner",
                Stream.concat(Stream.of("--configDir", folder), Stream.of(settings))
                        .toArray()));
    }

    /** Flink's own client. Returns what it printed. */
    String client(Object... arguments) throws Exception {
        return outputOf(start(CLIENT, arguments));
    }

    /** Returns the job's id. */
    String submit(Object... arguments) throws Exception {
        return jobIn(client(Stream.concat(Stream.of("run", "--detached"), Stream.of(arguments))
                .toArray()));
    }

    void awaitState(String job, String state) {
        await().atMost(Invocation.PATIENCE)
                .untilAsserted(() -> assertThat(Fixtures.json(rest + "jobs/" + job)
                                .path("state")
                                .asText())
                        .as(failures(job))
                        .isEqualTo(state));
    }

    String failures(String job) throws Exception {
        return String.join(
                "\n", Fixtures.json(rest + "jobs/" + job + "/exceptions").findValuesAsText("stacktrace"));
    }

    Process start(String main, Object... arguments) throws IOException {
        return start(folder, main, List.of(arguments));
    }

    Process start(Path workingFolder, String main, List<?> arguments) throws IOException {
        String classPath = Arrays.stream(
                        System.getProperty("surefire.test.class.path").split(File.pathSeparator))
                .filter(jar -> Path.of(jar).getFileName().toString().matches(IN_FLINKS_LIB))
                .collect(Collectors.joining(File.pathSeparator));
        List<String> command = new ArrayList<>(List.of(
                Programs.ofTheJdk("java").toString(),
                "-Xmx700m",
                "-XX:TieredStopAtLevel=1",
                "-XX:+UseSerialGC",
                // Soft references go when memory is short, and so are no leak.
                "-XX:SoftRefLRUPolicyMSPerMB=0",
                "--add-opens=java.base/java.util=ALL-UNNAMED",
                "--add-opens=java.base/java.lang=ALL-UNNAMED",
                "-Djava.io.tmpdir=" + folder,
                "-Dorg.slf4j.simpleLogger.defaultLogLevel=warn",
                "-cp",
                classPath,
                main));
        arguments.forEach(argument -> command.add(argument.toString()));
        ProcessBuilder builder = new ProcessBuilder(command)
                .directory(workingFolder.toFile())
                .redirectErrorStream(true)
                .redirectOutput(folder.resolve("log-" + all.size()).toFile());
        builder.environment().put("FLINK_CONF_DIR", folder.toString());
        builder.environment().put("FLINK_PLUGINS_DIR", folder.resolve("plugins").toString());
        builder.environment().put("FLINK_LIB_DIR", folder.resolve("lib").toString());
        all.add(builder.start());
        return all.get(all.size() - 1);
    }

    /** The logs stay, in target/flink-logs. */
    @Override
    public void close() throws IOException {
        all.forEach(process -> process.destroyForcibly().onExit().join());
        Path kept = Files.createDirectories(
                Path.of("target", "flink-logs", folder.getParent().getFileName().toString()));
        for (int k = 0; k < all.size(); k++) {
            Files.copy(folder.resolve("log-" + k), kept.resolve("log-" + k));
        }
    }
}
