package io.siml.ingest.recording;

import io.siml.core.InputException;
import io.siml.core.observation.Channel;
import io.siml.core.observation.CovarianceBlock;
import io.siml.core.observation.Stamp;
import io.siml.ingest.hdf5.Hdf5Node;
import io.siml.ingest.numeric.Box;
import io.siml.ingest.numeric.NumberArray;
import io.siml.ingest.numeric.NumberType;
import io.siml.ingest.numeric.Permuted;
import io.siml.ingest.numeric.Variables;
import java.io.IOException;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;

/** Tells what an array of NumPy, MATLAB or HDF5 holds, by its shape and type. */
final class ArrayRecordings {
    private static final String ACOULAR_RATE = "sample_freq";

    private ArrayRecordings() {}

    /** Integer samples of 16 or 32 bits come from a sound card, and are scaled as a WAV's are. */
    static Recording of(NumberArray array, RecordingHints hints) throws IOException {
        NumberType type = array.type();
        boolean pcm =
                type.kind() == NumberType.Kind.SIGNED && (type.width() == Short.BYTES || type.width() == Integer.BYTES);
        return of(array, hints, 0, pcm ? Math.scalb(1.0, 1 - 8 * type.width()) : 1);
    }

    static Recording ofHdf5(Hdf5Node root, RecordingHints hints) throws IOException {
        Hdf5Node data = hints.dataset()
                .or(() -> Optional.of(Variables.ACOULARS))
                .flatMap(root::find)
                .filter(node -> node.shape().isPresent())
                .orElseGet(() -> root.get(Variables.choose(shapesIn(root, "", 3), hints.dataset())));
        NumberArray stored = data.array();
        double rate = data.attribute(ACOULAR_RATE)
                .or(() -> root.attribute(ACOULAR_RATE))
                .filter(Number.class::isInstance)
                .map(value -> ((Number) value).doubleValue())
                .orElse(0.0);
        return data.attribute("MATLAB_class").isPresent()
                ? of(Permuted.reversed(stored), hints)
                : of(stored, hints, rate, 1);
    }

    private static Map<String, long[]> shapesIn(Hdf5Node group, String prefix, int depth) {
        Map<String, long[]> shapes = new HashMap<>();
        // MATLAB keeps the contents of its cells under #refs#.
        group.members().forEach((name, node) -> {
            if (node.holdsNumbers()) {
                shapes.put(prefix + name, node.shape().orElseThrow());
            } else if (depth > 1 && !name.startsWith("#")) {
                shapes.putAll(shapesIn(node, prefix + name + "/", depth - 1));
            }
        });
        return shapes;
    }

    private static Recording of(NumberArray array, RecordingHints hints, double filesRateHz, double scale)
            throws IOException {
        try {
            long[] shape = array.shape();
            if (shape.length == 3 && (shape[1] == shape[2] || shape[0] == shape[1])) {
                // MATLAB's habit is to have time last.
                boolean first = shape[1] == shape[2] && (shape[0] != shape[1] || startsHermitian(array));
                return matrices(first ? array : new Permuted(array, new int[] {2, 0, 1}), hints);
            }
            if (shape.length != 2) {
                throw new InputException("the shape is " + NumberArray.describe(shape)
                        + ", but must be (snapshots, sensors), (sensors, sensors) or (times, sensors, sensors).");
            }
            if (array.type().isComplex()
                    || (hints.snapshots().isPresent() && filesRateHz == 0)
                    || MatrixRecording.looksLikeCovariance(array)) {
                return matrices(array, hints);
            }
            return new SoundRecording(
                    array,
                    (first, rows) -> floats(array.type().values(array.read(Box.rows(shape, first, rows))), scale),
                    shape[0],
                    shape[1],
                    filesRateHz,
                    hints);
        } catch (IOException | InputException e) {
            array.close();
            throw e;
        }
    }

    private static boolean startsHermitian(NumberArray cube) throws IOException {
        int side = (int) Math.min(cube.shape()[0], 16);
        return side == 0
                || CovarianceBlock.asFound(
                                new Stamp(new Channel("array", 1), "", 0, 0),
                                1,
                                cube.type()
                                        .samples(cube.read(Box.whole(1, side, side)))
                                        .toMatrix(side))
                        .flaw()
                        .isEmpty();
    }

    private static Recording matrices(NumberArray array, RecordingHints hints) throws IOException {
        return new MatrixRecording(array, hints.stamp(), hints.polarisations(), hints.snapshots());
    }

    private static float[] floats(double[] wide, double scale) {
        float[] values = new float[wide.length];
        for (int i = 0; i < values.length; i++) {
            values[i] = (float) (scale * wide[i]);
        }
        return values;
    }
}
