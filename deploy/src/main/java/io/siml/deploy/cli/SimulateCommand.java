package io.siml.deploy.cli;

import io.siml.core.InputException;
import io.siml.core.array.Layout;
import io.siml.core.array.SensorArray;
import io.siml.core.observation.Channel;
import io.siml.core.observation.SnapshotBlock;
import io.siml.core.observation.Stamp;
import io.siml.deploy.options.array.ArrayOptions;
import io.siml.deploy.options.array.SkyOptions;
import io.siml.deploy.options.array.TimingOptions;
import io.siml.deploy.options.stream.KafkaOptions;
import io.siml.deploy.process.StopSignal;
import io.siml.ingest.kafka.ObservationProducer;
import io.siml.ingest.numeric.NpyWriter;
import io.siml.ingest.simulate.DemoSky;
import io.siml.ingest.table.LayoutCsv;
import io.siml.sinks.text.PlainText;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Iterator;
import java.util.Locale;
import java.util.OptionalLong;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** A made-up sky into Kafka or a file. */
@Command(
        name = "simulate",
        description = "Write simulated snapshots to a file, or to a Kafka topic, which is created if need be.")
final class SimulateCommand extends Subcommand {
    @Parameters(paramLabel = "FILE", arity = "0..1", description = "A .npy file to write instead of sending to Kafka.")
    private @Nullable Path file;

    @Mixin
    KafkaOptions kafka;

    @Mixin
    SkyOptions sky;

    @Mixin
    ArrayOptions arrayOptions;

    @Mixin
    TimingOptions timing;

    @Option(
            names = "--save-array",
            paramLabel = "FILE",
            description = "Write the layout here. The default is the demo's, at 60MHz and --rate 2000.")
    private @Nullable Path savedLayout;

    @Option(names = "--realtime", description = "Send at the simulated pace.")
    private boolean realtime;

    @Override
    int run(StopSignal stop) throws Exception {
        if (file != null && (config.isFlagged("--kafka") || config.isFlagged("--realtime"))) {
            throw new InputException("simulate writes to FILE or to --kafka, and --realtime is for Kafka only.");
        }
        if (file != null && !file.toString().toLowerCase(Locale.ROOT).endsWith(".npy")) {
            throw new InputException(
                    file + ": simulate writes a NumPy file, so the name must end in .npy. A layout goes with --array.");
        }
        if (file == null && !kafka.isGiven()) {
            throw new InputException("missing a FILE.npy to write, or --kafka HOST:PORT and --topic TOPIC.");
        }
        ArrayOptions options = config.array().array();
        SensorArray array = options.simulatedArray();
        Stamp first = timing.stamp(options.simulatedChannel(), realtime && file == null, DemoSky.RATE_HZ);
        OptionalLong snapshots = sky.snapshots(first.rateHz(), realtime && file == null);
        Stream<SnapshotBlock> blocks = sky.simulator(array, first).blocks(snapshots.orElse(Long.MAX_VALUE));
        if (savedLayout != null) {
            save(array.layout(), savedLayout);
        }
        boolean complete;
        try (Progress progress = new Progress("Simulating", snapshots)) {
            complete = file == null ? send(blocks, first, progress, stop) : write(blocks, file, array, progress, stop);
        }
        if (complete) {
            tell("Simulated " + snapshots.orElseThrow() + " snapshots of "
                    + array.layout().size() + " sensors at "
                    + Channel.label(first.channel().frequencyHz()) + ", " + PlainText.number(first.rateHz(), 7)
                    + " a second.");
        }
        return statusOf(complete || snapshots.isEmpty());
    }

    /** A user's own layout is not written over. */
    private static void save(Layout layout, Path file) {
        if (!Files.exists(file)) {
            LayoutCsv.write(layout, file);
        } else if (!LayoutCsv.read(file).positions().equals(layout.positions())) {
            throw new InputException(
                    file + " holds another layout. Simulate that one with --array, or give --save-array a new name.");
        }
    }

    private boolean send(Stream<SnapshotBlock> blocks, Stamp first, Progress progress, StopSignal stop)
            throws InterruptedException {
        try (ObservationProducer producer = ObservationProducer.open(kafka.access(), kafka.topic())) {
            return new Feeder(producer, first, realtime, stop).sendAll(blocks, progress::advance);
        }
    }

    private static boolean write(
            Stream<SnapshotBlock> blocks, Path file, SensorArray array, Progress progress, StopSignal stop)
            throws IOException {
        try (NpyWriter writer = new NpyWriter(file, array.layout().size())) {
            for (Iterator<SnapshotBlock> all = blocks.iterator(); all.hasNext() && !stop.isRaised(); ) {
                SnapshotBlock block = all.next();
                writer.append(block);
                progress.advance(block.count());
            }
        }
        return !stop.isRaised();
    }
}
