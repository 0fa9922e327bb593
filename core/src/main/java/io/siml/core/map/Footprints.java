package io.siml.core.map;

/**
 * Each baseline's square of cells and their weights. The innermost loops of a fast map are here. The usual widths are
 * written out, since Java's compiler is slow on so short a loop.
 */
final class Footprints {
    private static final int USUAL_WIDTH = 6;
    private static final int ROUGH_WIDTH = 4;

    private final GriddingAxis across;
    private final GriddingAxis upward;
    private final int width;

    Footprints(GriddingAxis across, GriddingAxis upward) {
        this.across = across;
        this.upward = upward;
        this.width = across.width;
    }

    /** Adds a pair's value to its cells. */
    void spread(int pair, double real, double imaginary, double[] cells) {
        double[] weights = across.weights;
        double[] rows = upward.weights;
        int first = pair * width;
        int at = cornerOf(pair);
        int stride = 2 * across.cells;
        if (width != USUAL_WIDTH && width != ROUGH_WIDTH) {
            for (int row = 0; row < width; row++, at += stride) {
                for (int k = 0; k < width; k++) {
                    add(cells, at + 2 * k, weights[first + k] * rows[first + row], real, imaginary);
                }
            }
            return;
        }
        // Read once, since the compiler must assume that writing a cell changes them.
        double w0 = weights[first];
        double w1 = weights[first + 1];
        double w2 = weights[first + 2];
        double w3 = weights[first + 3];
        boolean usual = width == USUAL_WIDTH;
        double w4 = usual ? weights[first + 4] : 0;
        double w5 = usual ? weights[first + 5] : 0;
        for (int row = first; row < first + width; row++, at += stride) {
            double rowReal = real * rows[row];
            double rowImaginary = imaginary * rows[row];
            add(cells, at, w0, rowReal, rowImaginary);
            add(cells, at + 2, w1, rowReal, rowImaginary);
            add(cells, at + 4, w2, rowReal, rowImaginary);
            add(cells, at + 6, w3, rowReal, rowImaginary);
            if (usual) {
                add(cells, at + 8, w4, rowReal, rowImaginary);
                add(cells, at + 10, w5, rowReal, rowImaginary);
            }
        }
    }

    /** The adjoint of {@link #spread}. It writes a real and an imaginary part. */
    void gather(int pair, double[] cells, double[] sum) {
        int first = pair * width;
        double real = 0;
        double imaginary = 0;
        for (int row = 0, at = cornerOf(pair); row < width; row++, at += 2 * across.cells) {
            real += upward.weights[first + row] * weighRow(cells, at, first);
            imaginary += upward.weights[first + row] * weighRow(cells, at + 1, first);
        }
        sum[0] = real;
        sum[1] = imaginary;
    }

    private double weighRow(double[] cells, int at, int first) {
        double[] weights = across.weights;
        if (width == USUAL_WIDTH) {
            return (cells[at] * weights[first] + cells[at + 2] * weights[first + 1])
                    + (cells[at + 4] * weights[first + 2] + cells[at + 6] * weights[first + 3])
                    + (cells[at + 8] * weights[first + 4] + cells[at + 10] * weights[first + 5]);
        }
        double sum = 0;
        for (int k = 0; k < width; k++) {
            sum += cells[at + 2 * k] * weights[first + k];
        }
        return sum;
    }

    private int cornerOf(int pair) {
        return 2 * (upward.firstCell[pair] * across.cells + across.firstCell[pair]);
    }

    private static void add(double[] cells, int at, double weight, double real, double imaginary) {
        cells[at] += weight * real;
        cells[at + 1] += weight * imaginary;
    }
}
