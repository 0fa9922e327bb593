package io.siml.core.map;

import java.util.Arrays;

/**
 * Each baseline's square of cells and their weights. The cells have a row for each one across. The innermost loops of a
 * fast map are here. The usual widths are written out, since Java's compiler is slow on so short a loop.
 */
final class Footprints {
    private static final int USUAL_WIDTH = 5;
    private static final int ROUGH_WIDTH = 3;

    private final GriddingAxis across;
    private final GriddingAxis upward;
    private final int width;
    private final int stride;

    /** Of the pairs of one sensor i, by j: where their cells begin, and their weights along each axis. */
    private final int[] corners;

    private final int[] rowWeights;
    private final int[] columnWeights;

    /** For one thread. */
    Footprints(GriddingAxis across, GriddingAxis upward, int sensors) {
        this.across = across;
        this.upward = upward;
        this.width = across.width;
        this.stride = 2 * upward.cells;
        this.corners = new int[sensors];
        this.rowWeights = new int[sensors];
        this.columnWeights = new int[sensors];
    }

    /** Turns to the pairs of sensor i with those after it. */
    void moveTo(int i) {
        Arrays.fill(corners, 0);
        across.locate(i, stride, corners, rowWeights);
        upward.locate(i, 2, corners, columnWeights);
    }

    /** Adds the pairs' values, which are real and imaginary parts by j, to their cells. */
    void spread(int i, double[] values, double[] cells) {
        for (int j = i + 1; j < corners.length; j++) {
            if (width == USUAL_WIDTH) {
                spreadUsual(j, values[2 * j], values[2 * j + 1], cells);
            } else if (width == ROUGH_WIDTH) {
                spreadRough(j, values[2 * j], values[2 * j + 1], cells);
            } else {
                spreadAny(j, values[2 * j], values[2 * j + 1], cells);
            }
        }
    }

    private void spreadAny(int j, double real, double imaginary, double[] cells) {
        for (int row = 0, at = corners[j]; row < width; row++, at += stride) {
            for (int k = 0; k < width; k++) {
                double weight = across.weights[rowWeights[j] + row] * upward.weights[columnWeights[j] + k];
                cells[at + 2 * k] += weight * real;
                cells[at + 2 * k + 1] += weight * imaginary;
            }
        }
    }

    private void spreadUsual(int j, double real, double imaginary, double[] cells) {
        double[] weights = upward.weights;
        int first = columnWeights[j];
        // Read once, since the compiler must assume that writing a cell changes them.
        double w4 = weights[first + 4];
        double w0 = weights[first];
        double w1 = weights[first + 1];
        double w2 = weights[first + 2];
        double w3 = weights[first + 3];
        double[] rows = across.weights;
        for (int row = 0, at = corners[j], from = rowWeights[j]; row < USUAL_WIDTH; row++, at += stride) {
            double x = real * rows[from + row];
            double y = imaginary * rows[from + row];
            cells[at] += w0 * x;
            cells[at + 1] += w0 * y;
            cells[at + 2] += w1 * x;
            cells[at + 3] += w1 * y;
            cells[at + 4] += w2 * x;
            cells[at + 5] += w2 * y;
            cells[at + 6] += w3 * x;
            cells[at + 7] += w3 * y;
            cells[at + 8] += w4 * x;
            cells[at + 9] += w4 * y;
        }
    }

    private void spreadRough(int j, double real, double imaginary, double[] cells) {
        double[] weights = upward.weights;
        int first = columnWeights[j];
        double w0 = weights[first];
        double w1 = weights[first + 1];
        double w2 = weights[first + 2];
        double[] rows = across.weights;
        for (int row = 0, at = corners[j], from = rowWeights[j]; row < ROUGH_WIDTH; row++, at += stride) {
            double x = real * rows[from + row];
            double y = imaginary * rows[from + row];
            cells[at] += w0 * x;
            cells[at + 1] += w0 * y;
            cells[at + 2] += w1 * x;
            cells[at + 3] += w1 * y;
            cells[at + 4] += w2 * x;
            cells[at + 5] += w2 * y;
        }
    }

    /** The adjoint of {@link #spread}. It writes the values. */
    void gather(int i, double[] cells, double[] values) {
        for (int j = i + 1; j < corners.length; j++) {
            double real = 0;
            double imaginary = 0;
            for (int row = 0, at = corners[j]; row < width; row++, at += stride) {
                double weight = across.weights[rowWeights[j] + row];
                real += weight * weighRow(cells, at, columnWeights[j]);
                imaginary += weight * weighRow(cells, at + 1, columnWeights[j]);
            }
            values[2 * j] = real;
            values[2 * j + 1] = imaginary;
        }
    }

    private double weighRow(double[] cells, int at, int first) {
        double[] weights = upward.weights;
        if (width == USUAL_WIDTH) {
            return (cells[at] * weights[first] + cells[at + 2] * weights[first + 1])
                    + (cells[at + 4] * weights[first + 2] + cells[at + 6] * weights[first + 3])
                    + cells[at + 8] * weights[first + 4];
        }
        double sum = 0;
        for (int k = 0; k < width; k++) {
            sum += cells[at + 2 * k] * weights[first + k];
        }
        return sum;
    }
}
