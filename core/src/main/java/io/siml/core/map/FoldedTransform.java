package io.siml.core.map;

import io.siml.core.algebra.LinearAlgebra;
import java.util.List;
import org.ejml.data.DMatrixRMaj;
import org.ejml.data.ZMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * From the cells of the baselines to the pixels, and back. Both are symmetric across the field, so the cosines act on
 * the sums of mirrored cells and the sines on their differences, for half of the pixels. That is a quarter of the work.
 */
record FoldedTransform(GriddingAxis across, GriddingAxis upward, SkyGrid grid, LinearAlgebra algebra) {
    /** For pixels from the centre outward, and cells likewise. */
    private record Waves(GriddingAxis.Transform whole) implements SharedTables.Recipe<List<DMatrixRMaj>> {
        @Override
        public List<DMatrixRMaj> make() {
            ZMatrixRMaj waves = whole.make();
            int centre = whole.grid().centre();
            int half = whole.cells() / 2;
            List<DMatrixRMaj> parts =
                    List.of(new DMatrixRMaj(centre + 1, half + 1), new DMatrixRMaj(centre + 1, half + 1));
            for (int pixel = 0; pixel <= centre; pixel++) {
                for (int cell = 0; cell <= half; cell++) {
                    parts.get(0).set(pixel, cell, waves.getReal(centre - pixel, half - cell));
                    parts.get(1).set(pixel, cell, waves.getImag(centre - pixel, half - cell));
                }
            }
            return parts;
        }
    }

    /** The real image, row by row, of cells that have a row for each one across. */
    double[] toPixels(double[] cells) {
        int half = across.cells / 2;
        int stride = 2 * upward.cells;
        ZMatrixRMaj even = new ZMatrixRMaj(half + 1, upward.cells);
        ZMatrixRMaj odd = new ZMatrixRMaj(half + 1, upward.cells);
        System.arraycopy(cells, half * stride, even.data, 0, stride);
        for (int cell = 1; cell <= half; cell++) {
            for (int at = cell * stride, right = (half + cell) * stride, left = (half - cell) * stride;
                    at < (cell + 1) * stride;
                    at += 2, right += 2, left += 2) {
                double real = cell < half ? cells[right] : 0;
                double imaginary = cell < half ? cells[right + 1] : 0;
                even.data[at] = real + cells[left];
                even.data[at + 1] = imaginary + cells[left + 1];
                // Times j, which belongs to the sines.
                odd.data[at] = cells[left + 1] - imaginary;
                odd.data[at + 1] = real - cells[left];
            }
        }
        List<DMatrixRMaj> waves = SharedTables.get(new Waves(across.transform));
        ZMatrixRMaj rows = SharedTables.get(upward.transform);
        return unfolded(
                algebra.realProducts(rows, algebra.multiply(waves.get(0), even)),
                algebra.realProducts(rows, algebra.multiply(waves.get(1), odd)));
    }

    private double[] unfolded(double[] even, double[] odd) {
        int side = grid.pixels();
        int centre = grid.centre();
        double[] image = new double[side * side];
        for (int row = 0; row < side; row++) {
            for (int pixel = 0, from = row * (centre + 1), middle = row * side + centre;
                    pixel <= centre;
                    pixel++, from++) {
                image[middle - pixel] = even[from] - odd[from];
                if (centre + pixel < side) {
                    image[middle + pixel] = even[from] + odd[from];
                }
            }
        }
        return image;
    }

    /** The adjoint. It is seldom needed, and so not folded. */
    ZMatrixRMaj toCells(DMatrixRMaj image) {
        return algebra.multiplyAdjoint(
                SharedTables.get(across.transform),
                algebra.multiply(CommonOps_DDRM.transpose(image, null), SharedTables.get(upward.transform)));
    }
}
