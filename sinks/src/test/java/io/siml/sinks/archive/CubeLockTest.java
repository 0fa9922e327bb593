package io.siml.sinks.archive;

import static org.assertj.core.api.Assertions.assertThat;

import io.siml.core.imaging.Method;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.FutureTask;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

class CubeLockTest {
    private static final CubeName FIRST = new CubeName("array", Instant.EPOCH, Method.SIML);
    private static final CubeName SECOND = new CubeName("array", Instant.ofEpochSecond(1), Method.SIML);

    /** Holds one cube until a line comes, while another thread asks for the other cube after the line before. */
    static final class Writer {
        public static void main(String[] arguments) throws Exception {
            Optional<Path> folder = Optional.of(Path.of(arguments[0]));
            List<CubeName> cubes = arguments[1].equals("first") ? List.of(FIRST, SECOND) : List.of(SECOND, FIRST);
            FutureTask<String> other = new FutureTask<>(() -> CubeLock.holding(folder, cubes.get(1), () -> "written"));
            CubeLock.holding(folder, cubes.get(0), () -> {
                System.out.println("holding");
                System.in.read();
                new Thread(other).start();
                return System.in.read();
            });
            System.out.println(other.get());
        }
    }

    private static Process writer(Path folder, String held) throws IOException {
        return new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-cp",
                        System.getProperty("java.class.path"),
                        Writer.class.getName(),
                        folder.toString(),
                        held)
                .redirectErrorStream(true)
                .start();
    }

    @Test
    @Timeout(60)
    void processesWhoseThreadsWaitForEachOtherBothWrite(@TempDir Path folder) throws Exception {
        List<Process> writers = List.of(writer(folder, "first"), writer(folder, "second"));
        try {
            for (Process writer : writers) {
                assertThat(writer.inputReader().readLine()).isEqualTo("holding");
            }
            for (int step = 0; step < 2; step++) {
                for (Process writer : writers) {
                    writer.getOutputStream().write('\n');
                    writer.getOutputStream().flush();
                }
                Thread.sleep(500);
            }
            for (Process writer : writers) {
                assertThat(writer.inputReader().lines()).containsExactly("written");
            }
        } finally {
            writers.forEach(Process::destroyForcibly);
        }
    }
}
