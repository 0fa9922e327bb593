package io.siml.core.algebra;

import static io.siml.core.Scenes.matrixError;
import static io.siml.core.Textbook.adjoint;
import static io.siml.core.Textbook.product;
import static org.assertj.core.api.Assertions.assertThat;

import io.siml.core.Scenes;
import io.siml.core.Textbook;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ejml.data.ZMatrixRMaj;
import org.ejml.dense.row.CommonOps_ZDRM;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

@Backends
class LinearAlgebraTest {
    private final Random random = new Random(1);

    @Parameter
    LinearAlgebra algebra;

    static Stream<Named<LinearAlgebra>> backends() {
        return Stream.of(new OpenBlasAlgebra(), new EjmlAlgebra()).map(backend -> Named.of(backend.name(), backend));
    }

    @Test
    void outerProductsAddUpToTheCovariance() {
        ZMatrixRMaj snapshots = Scenes.gaussian(40, 7, 1, random);
        ZMatrixRMaj sum = new ZMatrixRMaj(7, 7);
        algebra.addOuterProducts(snapshots, sum);
        algebra.addOuterProducts(snapshots, sum);
        assertThat(matrixError(Matrices.scaled(sum, 1 / 80.0), Textbook.covariance(snapshots)))
                .isLessThan(1e-14);
    }

    @Test
    void nanInOneSensorStaysInItsRowAndColumn() {
        ZMatrixRMaj snapshots = Scenes.gaussian(40, 19, 1, random);
        snapshots.set(3, 5, Double.NaN, Double.POSITIVE_INFINITY);
        ZMatrixRMaj sum = new ZMatrixRMaj(19, 19);
        algebra.addOuterProducts(snapshots, sum);
        for (int i = 0; i < 19; i++) {
            for (int j = 0; j < 19; j++) {
                assertThat(Matrices.isFinite(sum, i, j)).isEqualTo(i != 5 && j != 5);
            }
        }
    }

    @Test
    void productsMatchThePlainOnes() {
        ZMatrixRMaj a = Scenes.gaussian(5, 9, 1, random);
        ZMatrixRMaj b = Scenes.gaussian(9, 3, 1, random);
        assertThat(matrixError(algebra.multiply(a, b), product(a, b))).isLessThan(1e-14);
        assertThat(matrixError(algebra.multiplyAdjoint(adjoint(a), b), product(a, b)))
                .isLessThan(1e-14);
    }

    @ParameterizedTest
    @CsvSource({"1,5,1", "2,5,1", "3,9,1", "50,200,1", "50,4,1", "20,50,1e-30", "20,50,1e30"})
    void eigenpairsRebuildTheMatrixAtAnyRankAndScale(int size, int snapshots, double power) {
        assertEigenpairsRebuild(Textbook.covariance(Scenes.gaussian(snapshots, size, power, random)));
    }

    @Test
    void eigenpairsRebuildMatricesWithZerosOffTheDiagonal() {
        assertEigenpairsRebuild(CommonOps_ZDRM.identity(6));
        ZMatrixRMaj corner = CommonOps_ZDRM.identity(4);
        corner.set(0, 3, 0, 0.5);
        corner.set(3, 0, 0, -0.5);
        assertEigenpairsRebuild(corner);
    }

    private void assertEigenpairsRebuild(ZMatrixRMaj matrix) {
        int size = matrix.numRows;
        LinearAlgebra.Eigen eigen = algebra.eigen(matrix);
        ZMatrixRMaj values = new ZMatrixRMaj(size, size);
        IntStream.range(0, size).forEach(i -> values.setReal(i, i, eigen.values()[i]));
        assertThat(eigen.values()).isSortedAccordingTo(Comparator.reverseOrder());
        assertThat(matrixError(product(eigen.vectors(), values, adjoint(eigen.vectors())), matrix))
                .isLessThan(1e-12);
        assertOrthonormal(eigen.vectors());
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void operandMultipliesAndBoundsWhatIsLeftOfIt(boolean single) {
        ZMatrixRMaj snapshots = Scenes.gaussian(30, 12, 1, new Random(1));
        ZMatrixRMaj matrix = algebra.multiplyAdjoint(snapshots, snapshots);
        Operand operand = (single ? algebra.single() : algebra).operand(matrix);
        ZMatrixRMaj taken = Matrices.leading(snapshots, 20, 12);
        double largest = algebra.eigen(Matrices.combine(matrix, -1, algebra.multiplyAdjoint(taken, taken)))
                .values()[0];
        assertThat(Scenes.matrixError(
                        operand.times(Matrices.adjoint(taken)), algebra.multiply(matrix, Matrices.adjoint(taken))))
                .isLessThan(1e-6);
        assertThat(operand.staysBelow(1.001 * largest, taken)).isTrue();
        assertThat(operand.staysBelow(0.999 * largest, taken)).isFalse();
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void qrFactorsRebuildTheMatrixEvenWithAColumnOfZeros(boolean deficient) {
        ZMatrixRMaj tall = Scenes.gaussian(12, 7, 1, random);
        if (deficient) {
            IntStream.range(0, 12).forEach(row -> tall.set(row, 3, 0, 0));
        }
        LinearAlgebra.Qr qr = algebra.qr(tall);
        assertThat(matrixError(product(qr.orthonormal(), qr.upper()), tall)).isLessThan(1e-14);
        assertThat(matrixError(Matrices.clearLower(qr.upper().copy()), qr.upper()))
                .isZero();
        assertOrthonormal(qr.orthonormal());
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 1, 5, 8})
    void choleskyStopsWherePositiveDefinitenessEnds(int good) {
        ZMatrixRMaj matrix = Textbook.covariance(Scenes.gaussian(30, 8, 1, random));
        if (good < 8) {
            matrix.setReal(good, good, -1);
        }
        ZMatrixRMaj upper = algebra.choleskyOfLeadingBlock(matrix);
        assertThat(upper.numRows).isEqualTo(good);
        if (good > 0) {
            assertThat(matrixError(product(adjoint(upper), upper), Matrices.leading(matrix, good, good)))
                    .isLessThan(1e-14);
        }
    }

    @Test
    void triangularInverseGivesTheIdentity() {
        ZMatrixRMaj upper = Matrices.clearLower(Scenes.gaussian(9, 9, 1, random));
        assertThat(matrixError(product(upper, algebra.invertUpper(upper)), CommonOps_ZDRM.identity(9)))
                .isLessThan(1e-12);
    }

    private static void assertOrthonormal(ZMatrixRMaj columns) {
        assertThat(matrixError(product(adjoint(columns), columns), CommonOps_ZDRM.identity(columns.numCols)))
                .isLessThan(1e-12);
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 7, 49, 101})
    void inverseAndSandwichMatchThePlainOnesInEitherPrecision(int size) {
        ZMatrixRMaj outer = Textbook.covariance(Scenes.gaussian(4 * size, size, 1, random));
        ZMatrixRMaj inner = Matrices.hermitianPart(Scenes.gaussian(size, size, 1, random));
        for (LinearAlgebra each : List.of(algebra, algebra.single())) {
            double tolerance = each.isSingle() ? 1e-5 : 1e-13;
            assertThat(matrixError(product(each.invertPositive(outer), outer), CommonOps_ZDRM.identity(size)))
                    .isLessThan(tolerance);
            assertThat(matrixError(each.sandwich(outer, inner), product(product(outer, inner), outer)))
                    .isLessThan(tolerance);
        }
    }
}
