package io.siml.ingest.numeric;

import io.siml.core.InputException;
import io.siml.ingest.file.UserFiles;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import us.hebi.matlab.mat.format.BufferAllocator;
import us.hebi.matlab.mat.format.Mat5;
import us.hebi.matlab.mat.types.MatlabType;
import us.hebi.matlab.mat.types.Matrix;
import us.hebi.matlab.mat.types.Sources;

/** MATLAB's files up to version 7, as Octave and SciPy write them too. Those of version 7.3 are HDF5. */
public final class MatFile implements NumberArray {
    /** Deflate packs no tighter. */
    private static final int MOST_PACKING = 1100;

    private static final int MOST_BYTES_IN_MEMORY = 1 << 20;

    private final Matrix matrix;
    private final NumberType type;
    private final long[] shape;

    private MatFile(Matrix matrix) {
        this.matrix = matrix;
        this.type = switch (matrix.getType()) {
            case Int16 ->
                NumberType.of(NumberType.Kind.SIGNED, Short.BYTES, ByteOrder.LITTLE_ENDIAN, matrix.isComplex());
            case Int32 ->
                NumberType.of(NumberType.Kind.SIGNED, Integer.BYTES, ByteOrder.LITTLE_ENDIAN, matrix.isComplex());
            default ->
                NumberType.of(
                        NumberType.Kind.FLOAT,
                        matrix.getType() == MatlabType.Single ? Float.BYTES : Double.BYTES,
                        ByteOrder.LITTLE_ENDIAN,
                        matrix.isComplex());
        };
        this.shape = Permuted.reversed(
                Arrays.stream(matrix.getDimensions()).asLongStream().toArray());
    }

    public static NumberArray open(Path path, Optional<String> wanted) throws IOException {
        Map<String, Matrix> matrices = new HashMap<>();
        try (us.hebi.matlab.mat.types.Source source = Sources.openStreamingFile(path.toFile())) {
            Mat5.newReader(source)
                    .setBufferAllocator(new Scratch(Files.size(path) * MOST_PACKING))
                    .disableSubsystemProcessing()
                    .setEntryFilter(header -> header.getType().name().matches("Double|Single|U?Int\\d+"))
                    .readMat()
                    .getEntries()
                    .forEach(entry -> {
                        if (entry.getValue() instanceof Matrix numbers) {
                            matrices.put(entry.getName(), numbers);
                        }
                    });
        } catch (IOException | RuntimeException | OutOfMemoryError e) {
            throw new InputException("this MATLAB file is damaged or cut off (" + e + ").", e);
        }
        Map<String, long[]> shapes = new HashMap<>();
        matrices.forEach((name, numbers) -> shapes.put(
                name, Arrays.stream(numbers.getDimensions()).asLongStream().toArray()));
        return Permuted.reversed(new MatFile(Objects.requireNonNull(matrices.get(Variables.choose(shapes, wanted)))));
    }

    @Override
    public long[] shape() {
        return shape;
    }

    @Override
    public NumberType type() {
        return type;
    }

    @Override
    public byte[] read(Box box) throws IOException {
        ByteBuffer elements = ByteBuffer.wrap(allocate(box)).order(type.order());

        box.forEachRunIn(Box.whole(shape), (from, to, length) -> {
            for (int at = (int) from; at < from + length; at++) {
                put(matrix.getDouble(at), elements);
                if (type.isComplex()) {
                    put(matrix.getImaginaryDouble(at), elements);
                }
            }
        });
        return elements.array();
    }

    private void put(double value, ByteBuffer elements) {
        if (type.width() == Short.BYTES) {
            elements.putShort((short) value);
        } else if (type.kind() == NumberType.Kind.SIGNED) {
            elements.putInt((int) value);
        } else if (type.width() == Float.BYTES) {
            elements.putFloat((float) value);
        } else {
            elements.putDouble(value);
        }
    }

    /** Its scratch files go when their buffers are collected. */
    @Override
    public void close() {}

    /** The library holds whole variables, so large ones go to disk. */
    private record Scratch(long mostBytes) implements BufferAllocator {
        @Override
        public ByteBuffer allocate(int bytes) {
            if (bytes > mostBytes) {
                throw new InputException("a variable claims " + bytes + " bytes");
            }
            if (bytes <= MOST_BYTES_IN_MEMORY) {
                return ByteBuffer.allocate(bytes);
            }
            try (FileChannel file = UserFiles.scratch()) {
                return file.map(FileChannel.MapMode.READ_WRITE, 0, bytes);
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }

        @Override
        public void release(ByteBuffer buffer) {}
    }
}
