package io.siml.bench.speed;

import static java.util.Objects.requireNonNull;

import io.siml.bench.study.Page;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.flink.util.FileUtils;

/** Runs the named parts, or all, from the repository's root. Each rewrites its table in docs/performance.md. */
public final class Performance {
    /** One table's measurements, with a folder of their own. */
    private interface Part {
        Table run(Path folder) throws Exception;
    }

    private Performance() {}

    public static void main(String[] names) throws Exception {
        Map<String, Part> parts = new LinkedHashMap<>();
        parts.put("files", FileRuns::againstThePeer);
        parts.put("cores", FileRuns::cores);
        parts.put("station", StationRuns::throughput);
        parts.put("endurance", StationRuns::endurance);
        parts.put("release", ReleaseRuns::run);
        parts.put("kernels", folder -> Kernels.run());
        parts.put("streams", StreamRuns::throughput);
        parts.put("pace", PacedRuns::highestRate);
        parts.put("scaling", FileRuns::scaling);
        parts.put("dashboard", DashboardRuns::run);
        Page page = new Page(Path.of("docs", "performance.md"));
        for (String name : names.length == 0 ? parts.keySet() : List.of(names)) {
            Part part = requireNonNull(parts.get(name), () -> "The parts are " + parts.keySet());
            Path folder = Files.createTempDirectory("siml-bench-");
            try {
                Table table = part.run(folder);
                page.putTable(name, table.header(), table.rows());
            } finally {
                FileUtils.deleteDirectory(folder.toFile());
            }
        }
        String processor = Files.readAllLines(Path.of("/proc/cpuinfo")).stream()
                .filter(line -> line.startsWith("model name"))
                .map(line -> line.replaceFirst(".*: ", ""))
                .findFirst()
                .orElse("unknown");
        page.putTable(
                "machine",
                List.of("processor", "AVX-512", "cores", "Java", "NumPy"),
                List.of(List.of(
                        processor,
                        Files.readString(Path.of("/proc/cpuinfo")).contains("avx512f") ? "yes" : "no",
                        Integer.toString(Runtime.getRuntime().availableProcessors()),
                        System.getProperty("java.version"),
                        Peer.python("-c", "import numpy; print(numpy.__version__)")
                                .strip())));
    }
}
