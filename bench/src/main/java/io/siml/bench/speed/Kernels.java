package io.siml.bench.speed;

import io.siml.core.algebra.LinearAlgebra;
import io.siml.core.imaging.AlertRules;
import io.siml.core.imaging.Method;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;
import org.openjdk.jmh.results.IterationResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.VerboseMode;

/** Two kernels at a time. They take JMH's iterations in turn, since a shared machine's speed drifts within seconds. */
@State(Scope.Benchmark)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MILLISECONDS)
@Fork(
        value = 1,
        jvmArgsAppend = {"-XX:+UseSerialGC", "-Xmx2g"})
@Warmup(iterations = 24, time = 500, timeUnit = TimeUnit.MILLISECONDS)
@Measurement(iterations = 60, time = 500, timeUnit = TimeUnit.MILLISECONDS)
public class Kernels {
    /** A row of the table. */
    public enum Pair {
        COVARIANCE("bare `cherk`", "the covariance stage", "0.8 or more"),
        FIT("the full fit", "the incremental fit", "2 or more"),
        EXACT_FIT("the fit with `--exact`", "the incremental fit", ""),
        REFINED("a window of `refined`, 128²", "one of `siml`", "8 or less"),
        SELFCAL("a window of 256 antennas with `--selfcal`", "one without", "1.5 or less"),
        DETECTION("a window of 256 antennas", "one with `--no-detect`", "1.33 or less"),
        BACK_ENDS("a window of the demo on EJML", "on OpenBLAS", "");

        private final String work;
        private final String against;
        private final String goal;

        Pair(String work, String against, String goal) {
            this.work = work;
            this.against = against;
            this.goal = goal;
        }
    }

    @Param
    public Pair pair = Pair.COVARIANCE;

    private List<Supplier<?>> kernels = List.of();
    private int turn = 1;

    static Table run() throws RunnerException {
        Table table = Table.of("work", "ms", "against", "ms", "ratio", "goal");
        for (Pair pair : Pair.values()) {
            List<IterationResult> turns = new Runner(new OptionsBuilder()
                            .include(Kernels.class.getName())
                            .param("pair", pair.name())
                            .shouldFailOnError(true)
                            .verbosity(VerboseMode.SILENT)
                            .build())
                    .runSingle().getBenchmarkResults().stream()
                            .flatMap(fork -> fork.getIterationResults().stream())
                            .toList();
            double one = meanMillis(turns, 0);
            double other = meanMillis(turns, 1);
            table.add(pair.work, one, pair.against, other, one / other, pair.goal);
        }
        return table;
    }

    private static double meanMillis(List<IterationResult> turns, int kernel) {
        return IntStream.range(0, turns.size() / 2)
                .mapToDouble(round ->
                        turns.get(2 * round + kernel).getPrimaryResult().getScore())
                .average()
                .orElseThrow();
    }

    @Setup
    public void prepare() {
        PaperStages paper = new PaperStages();
        kernels = switch (pair) {
            case COVARIANCE -> List.of(paper::bareHerk, paper::covariance);
            case FIT -> List.of(paper.fullFit(false), paper.incrementalFit());
            case EXACT_FIT -> List.of(paper.fullFit(true), paper.incrementalFit());
            case REFINED -> List.of(paper.window(Method.REFINED), paper.window(Method.SIML));
            case SELFCAL ->
                List.of(
                        new StationWindow(settings -> settings.withSelfcal(true)),
                        new StationWindow(settings -> settings));
            case DETECTION ->
                List.of(
                        new StationWindow(settings -> settings.withDetection(AlertRules.DEFAULT)),
                        new StationWindow(settings -> settings));
            case BACK_ENDS ->
                List.of(new DemoWindow(LinearAlgebra.portable()), new DemoWindow(LinearAlgebra.fastest()));
        };
    }

    /** The warm-up has an even number of iterations, so the first measured one is the first kernel's. */
    @Setup(Level.Iteration)
    public void takeTurns() {
        turn = 1 - turn;
    }

    @Benchmark
    public Object kernel() {
        return kernels.get(turn).get();
    }
}
