package io.siml.bench.speed;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** The fastest SiML that can be assembled from NumPy, FINUFFT and ducc0, on one core. */
final class Peer {
    private Peer() {}

    /** For sky.npy and array.csv in the folder. */
    static double millis(Path folder, double frequencyHz, long snapshots, int pixels, double extent)
            throws IOException, InterruptedException {
        String json = python(
                "bench/reference/fast_baseline.py",
                folder.resolve("sky.npy"),
                folder.resolve("array.csv"),
                frequencyHz,
                snapshots,
                pixels,
                extent);
        return new ObjectMapper().readTree(json).path("total").asDouble();
    }

    static String python(Object... arguments) throws IOException, InterruptedException {
        List<String> command = new ArrayList<>(Product.ONE_CORE);
        command.addAll(List.of(System.getenv().getOrDefault("PYTHON", "python3"), "-B"));
        Arrays.stream(arguments).map(String::valueOf).forEach(command::add);
        Process process = new ProcessBuilder(command)
                .redirectError(ProcessBuilder.Redirect.INHERIT)
                .start();
        String output = new String(process.getInputStream().readAllBytes(), UTF_8);
        if (process.waitFor() != 0) {
            throw new IOException("This needs SIML_RECORDINGS, and Python with NumPy, SciPy, FINUFFT, ducc0 and h5py."
                    + " PYTHON names another one.");
        }
        return output;
    }
}
