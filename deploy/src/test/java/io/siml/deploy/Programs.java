package io.siml.deploy;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.File;
import java.io.IOException;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.Stream;

/** Programs of the system that some tests need. Without one, such a test is skipped. */
final class Programs {
    /** -Dsiml.jars=DIR runs another build, to see whether it has a fault. */
    static final Path JARS = Path.of(System.getProperty("siml.jars", "target")).toAbsolutePath();

    private Programs() {}

    static Path find(String name, Path... otherFolders) {
        Optional<Path> found = Stream.concat(
                        Stream.of(otherFolders),
                        Arrays.stream(System.getenv("PATH").split(File.pathSeparator))
                                .map(Path::of))
                .map(folder -> folder.resolve(name))
                .filter(Files::isExecutable)
                .findFirst();
        assumeTrue(found.isPresent(), name + " is not installed");
        return found.get();
    }

    static Path ofTheJdk(String name) {
        return Path.of(System.getProperty("java.home"), "bin", name);
    }

    static boolean asRoot() {
        return System.getProperty("user.name").equals("root");
    }

    /** Returns its output, and fails unless it succeeds. */
    static String run(Path folder, String input, Object... words) throws Exception {
        Path output = Files.createTempFile("siml-", ".log");
        try {
            Process process = new ProcessBuilder(
                            Arrays.stream(words).map(String::valueOf).toList())
                    .directory(folder.toFile())
                    .redirectErrorStream(true)
                    .redirectOutput(output.toFile())
                    .start();
            try (OutputStream in = process.getOutputStream()) {
                in.write(input.getBytes(UTF_8));
            }
            assertThat(process.waitFor()).as(Files.readString(output)).isZero();
            return Files.readString(output);
        } finally {
            Files.delete(output);
        }
    }

    static int freePort() throws IOException {
        try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            return socket.getLocalPort();
        }
    }
}
