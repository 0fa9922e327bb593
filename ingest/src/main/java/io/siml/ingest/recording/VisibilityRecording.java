package io.siml.ingest.recording;

import io.siml.core.InputException;
import io.siml.core.algebra.Matrices;
import io.siml.core.array.Layout;
import io.siml.core.array.Sensor;
import io.siml.core.array.Vector3;
import io.siml.core.observation.Channel;
import io.siml.core.observation.CovarianceBlock;
import io.siml.core.observation.Observation;
import io.siml.core.observation.Polarisations;
import io.siml.core.observation.Stamp;
import io.siml.core.observation.Times;
import io.siml.ingest.table.LayoutCsv;
import io.siml.ingest.visibility.Dump;
import io.siml.ingest.visibility.Visibilities;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.IntStream;

/**
 * A file of baselines as covariances, in order of time and turned back to the zenith. It holds a few channels at once.
 */
final class VisibilityRecording implements Recording {
    private static final int ROWS_AT_ONCE = 4096;
    private static final long BYTES_AT_ONCE = 64 << 20;

    /** Rows that lie together and have one time. */
    private record Run(long from, int count) {}

    private final Visibilities file;
    private final Visibilities.Header header;
    private final RecordingHints hints;

    /** By the microsecond. */
    private final NavigableMap<Long, List<Run>> runs = new TreeMap<>();

    /** For each antenna, its row in the layout. */
    private final int[] sensorOf;

    private final int[] order;
    private final Summary summary;
    private final double usualStep;
    private final long shiftNanos;
    private int nextChannel;

    /** The sums of the baselines' polar parts by UVW times those by the positions, and of the squares of both. */
    private double agreement;

    private double squares;

    VisibilityRecording(Visibilities file, RecordingHints hints) throws IOException {
        this.file = file;
        this.header = file.header();
        this.hints = hints;
        int polarisations = Dump.polarisationsOf(header.products());
        BitSet heard = index();
        double[] frequencies = header.frequenciesHz();
        if (runs.isEmpty() || frequencies.length == 0) {
            throw new InputException("it holds no data.");
        }
        // An antenna table often lists the whole telescope.
        int[] antennas = hints.sensors().orElse(0) == header.count()
                ? IntStream.range(0, header.count()).toArray()
                : heard.stream().toArray();
        sensorOf = new int[header.count()];
        IntStream.range(0, antennas.length).forEach(row -> sensorOf[antennas[row]] = row);
        order = IntStream.range(0, frequencies.length)
                .boxed()
                .sorted(Comparator.comparingDouble(k -> frequencies[k]))
                .mapToInt(k -> k)
                .toArray();
        Long second = runs.higherKey(runs.firstKey());
        usualStep = second == null ? 1 : (second - runs.firstKey()) / 1e6;
        Visibilities.Row first =
                file.rows(runs.firstEntry().getValue().get(0).from, 1).get(0);
        long own = startOf(first);
        shiftNanos = Times.nanos(hints.startOr(Optional.of(Times.instant(own)))) - own;
        summary = new Summary(
                Content.COVARIANCES,
                antennas.length,
                polarisations,
                stampOf(first, order[0], polarisations, countOf(first, order[0])),
                runs.size() * countOf(first, order[0]),
                header.antennas()
                        .map(all -> new LayoutCsv.Placed(
                                new Layout(Arrays.stream(antennas)
                                        .mapToObj(all.sensors()::get)
                                        .toList()),
                                header.site())));
    }

    /** Returns the antennas that have rows. */
    private BitSet index() throws IOException {
        BitSet heard = new BitSet();
        for (long from = 0; from < header.rows(); from += ROWS_AT_ONCE) {
            long number = from;
            for (Visibilities.Row row : file.rows(from, (int) Math.min(ROWS_AT_ONCE, header.rows() - from))) {
                if (Math.min(row.first(), row.second()) < 0 || Math.max(row.first(), row.second()) >= header.count()) {
                    throw new InputException("row " + number + " is of an antenna that the file does not list.");
                }
                compare(row);
                heard.set(row.first());
                heard.set(row.second());
                List<Run> own = runs.computeIfAbsent(Math.round(row.seconds() * 1e4) * 100, key -> new ArrayList<>());
                Run last = own.isEmpty() ? null : own.get(own.size() - 1);
                if (last != null && last.from + last.count == number && last.count < ROWS_AT_ONCE) {
                    own.set(own.size() - 1, new Run(last.from, last.count + 1));
                } else {
                    own.add(new Run(number, 1));
                }
                number++;
            }
        }
        return heard;
    }

    private void compare(Visibilities.Row row) {
        if (header.antennas().isPresent() && header.site().isPresent() && Double.isFinite(row.polar())) {
            List<Sensor> all = header.antennas().get().sensors();
            double placed = all.get(row.first())
                    .position()
                    .plus(all.get(row.second()).position().times(-1))
                    .dot(Vector3.toward(0, header.site().get().latitude()));
            agreement += 2 * placed * row.polar();
            squares += placed * placed + row.polar() * row.polar();
        }
    }

    /** Some writers have the baselines point the other way, and the phase's sign goes with them. */
    private boolean isReversed() {
        return agreement < -0.8 * squares;
    }

    private double exposureOf(Visibilities.Row row) {
        return row.exposure() > 0 ? row.exposure() : usualStep;
    }

    private long countOf(Visibilities.Row row, int channel) {
        return hints.snapshots().orElse(Math.max(1, Math.round(exposureOf(row) * header.widthsHz()[channel])));
    }

    private long startOf(Visibilities.Row row) {
        return Math.round((row.seconds() - exposureOf(row) / 2) * 1e6) * 1000;
    }

    private Stamp stampOf(Visibilities.Row row, int channel, int polarisations, long count) {
        double hertz = header.frequenciesHz()[channel];
        return new Stamp(
                new Channel(
                        hints.array(),
                        order.length == 1 ? hints.tuning().frequencyHz().orElse(hertz) : hertz),
                polarisations == 2 ? Polarisations.JOINT : "",
                startOf(row) + shiftNanos,
                hints.rateHz().orElse(count / exposureOf(row)));
    }

    @Override
    public Summary summary() {
        return summary;
    }

    @Override
    public List<Observation> next() throws IOException {
        List<Observation> found = new ArrayList<>();
        while (found.isEmpty() && !runs.isEmpty()) {
            long inputs = (long) summary.sensors() * summary.polarisations();
            int[] channels = Arrays.copyOfRange(order, nextChannel, (int)
                    Math.min(order.length, nextChannel + Math.max(1, BYTES_AT_ONCE / (16 * inputs * inputs))));
            found.addAll(read(runs.firstEntry().getValue(), channels));
            nextChannel = (nextChannel + channels.length) % order.length;
            if (nextChannel == 0) {
                runs.pollFirstEntry();
            }
        }
        return found;
    }

    /** A channel that is all flagged gives nothing. */
    private List<Observation> read(List<Run> ofOneTime, int[] channels) throws IOException {
        List<Dump> sums = Arrays.stream(channels)
                .mapToObj(channel -> new Dump(header.products(), summary.sensors(), header.frequenciesHz()[channel]))
                .toList();
        int lowest = Arrays.stream(channels).min().orElseThrow();
        int span = Arrays.stream(channels).max().orElseThrow() + 1 - lowest;
        int cell = 3 * header.products().length;
        int step = (int) Math.max(1, BYTES_AT_ONCE / 8 / cell / order.length);
        BitSet seen = new BitSet();
        for (Run run : ofOneTime) {
            for (int done = 0; done < run.count; done += step) {
                List<Visibilities.Row> rows = file.rows(run.from + done, Math.min(step, run.count - done));
                double[] values = file.values(run.from + done, rows.size(), lowest, span);
                for (int k = 0; k < rows.size(); k++) {
                    Visibilities.Row row = rows.get(k);
                    if (seen.get(row.first() * header.count() + row.second())) {
                        throw new InputException("a baseline occurs twice at " + Times.instant(startOf(row))
                                + ", as with several pointings or arrays. Split the file first.");
                    }
                    seen.set(row.first() * header.count() + row.second());
                    for (int c = 0; c < channels.length; c++) {
                        sums.get(c)
                                .add(
                                        sensorOf[row.first()],
                                        sensorOf[row.second()],
                                        row.delay(),
                                        values,
                                        (k * span + channels[c] - lowest) * cell);
                    }
                }
            }
        }
        Visibilities.Row first = file.rows(ofOneTime.get(0).from, 1).get(0);
        return IntStream.range(0, channels.length)
                .filter(c -> sums.get(c).share() > 0)
                .mapToObj(c -> blockOf(sums.get(c), first, channels[c]))
                .toList();
    }

    private Observation blockOf(Dump dump, Visibilities.Row row, int channel) {
        long count = Math.max(1, Math.round(countOf(row, channel) * dump.share()));
        return new CovarianceBlock(
                stampOf(row, channel, summary.polarisations(), count),
                count,
                Matrices.shifted(
                        isReversed() ? Matrices.conjugate(dump.matrix()) : dump.matrix(),
                        header.coefficients() ? 1 : 0));
    }

    @Override
    public void close() {}
}
