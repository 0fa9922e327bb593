package io.siml.ingest.numeric;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.siml.core.InputException;
import io.siml.ingest.file.UserFiles;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.ejml.data.ZMatrixRMaj;

/** A NumPy file, by its header. */
public final class NpyFile {
    private static final byte[] MAGIC = {(byte) 0x93, 'N', 'U', 'M', 'P', 'Y'};
    private static final int MAX_HEADER_BYTES = 1 << 16;
    private static final int WRITTEN_HEADER_BYTES = 128;

    private final int length;
    private final NumberType type;
    private final long[] shape;
    private final boolean byColumns;

    NpyFile(InputStream input) throws IOException {
        byte[] start = input.readNBytes(MAX_HEADER_BYTES);
        if (start.length < 12 || !Arrays.equals(start, 0, MAGIC.length, MAGIC, 0, MAGIC.length)) {
            throw new InputException("this is not a NumPy .npy file.");
        }
        ByteBuffer bytes = ByteBuffer.wrap(start).order(ByteOrder.LITTLE_ENDIAN);
        int textOffset = start[6] == 1 ? 10 : 12;
        long textLength = start[6] == 1 ? bytes.getChar(8) : Integer.toUnsignedLong(bytes.getInt(8));
        if (textOffset + textLength > start.length) {
            throw new InputException("the file is cut off or damaged within its header.");
        }
        String text = new String(start, textOffset, (int) textLength, UTF_8);
        length = textOffset + (int) textLength;
        type = typeOf(field(text, "descr", "['\"]?([^'\",]*)"));
        shape = shapeOf(field(text, "shape", "\\(([^)]*)\\)"));
        byColumns = field(text, "fortran_order", "(True|False)").equals("True");
    }

    /** The file's array. It also checks that the file holds all that the header promises. */
    public static NumberArray open(FileChannel file) throws IOException {
        NpyFile header = new NpyFile(Channels.newInputStream(file.position(0)));
        double promised = header.fileBytes() - header.length;
        long present = file.size() - header.length;
        if (present < promised) {
            throw new InputException(String.format(
                    Locale.ROOT,
                    "the file is cut off: an array of the shape %s takes %.0f bytes, but it holds %d.",
                    NumberArray.describe(header.shape),
                    promised,
                    present));
        }
        if (present > promised) {
            throw new InputException(String.format(
                    Locale.ROOT,
                    "%.0f bytes follow the array of the shape %s. Save one array to a file.",
                    present - promised,
                    NumberArray.describe(header.shape)));
        }
        return header.byColumns
                ? Permuted.reversed(new PackedArray(file, header.length, header.type, Permuted.reversed(header.shape)))
                : new PackedArray(file, header.length, header.type, header.shape);
    }

    public static boolean isOne(Path path) throws IOException {
        if (!Files.isRegularFile(path)) {
            return false;
        }
        try (InputStream input = Files.newInputStream(path)) {
            return Arrays.equals(input.readNBytes(MAGIC.length), MAGIC);
        }
    }

    /** All of a small file. A vector is one row. */
    public static ZMatrixRMaj readMatrix(Path path) {
        return UserFiles.naming(path, () -> {
            try (FileChannel file = FileChannel.open(path)) {
                return open(file).readMatrix();
            }
        });
    }

    long[] shape() {
        return shape;
    }

    private double fileBytes() {
        return length + (double) Box.whole(shape).count() * type.stride();
    }

    private static NumberType typeOf(String code) {
        if (!code.matches("[<>|=]([iu][1248]|f[248]|c8|c16)")) {
            throw new InputException(
                    "the data is of an unsupported type (" + code + "), but must be real or complex numbers.");
        }
        boolean complex = code.charAt(1) == 'c';
        return NumberType.of(
                code.charAt(1) == 'i'
                        ? NumberType.Kind.SIGNED
                        : code.charAt(1) == 'u' ? NumberType.Kind.UNSIGNED : NumberType.Kind.FLOAT,
                Integer.parseInt(code.substring(2)) / (complex ? 2 : 1),
                code.startsWith(">") ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN,
                complex);
    }

    private static long[] shapeOf(String text) {
        List<String> sides = Arrays.stream(text.split(",", -1))
                .map(side -> side.strip().replaceFirst("L$", ""))
                .filter(side -> !side.isEmpty())
                .toList();
        if (!sides.stream().allMatch(side -> side.matches("\\d{1,18}"))) {
            throw new InputException("the header is damaged: its shape is (" + text + ").");
        }
        return sides.stream().mapToLong(Long::parseLong).toArray();
    }

    private static String field(String text, String key, String valuePattern) {
        Matcher field =
                Pattern.compile("['\"]" + key + "['\"]\\s*:\\s*" + valuePattern).matcher(text);
        if (!field.find()) {
            throw new InputException("the header is damaged: it has no '" + key + "'.");
        }
        return field.group(1);
    }

    /** A header for row-major complex64. Its length is fixed, so it can be written again once the rows are known. */
    static ByteBuffer headerFor(long rows, int columns) {
        String text = "{'descr': '<c8', 'fortran_order': False, 'shape': (" + rows + ", " + columns + "), }";
        int textLength = WRITTEN_HEADER_BYTES - 10;
        return ByteBuffer.allocate(WRITTEN_HEADER_BYTES)
                .order(ByteOrder.LITTLE_ENDIAN)
                .put(MAGIC)
                .put(new byte[] {1, 0})
                .putShort((short) textLength)
                .put((text + " ".repeat(textLength - 1 - text.length()) + "\n").getBytes(US_ASCII))
                .flip();
    }
}
