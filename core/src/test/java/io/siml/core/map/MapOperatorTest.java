package io.siml.core.map;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.siml.core.Scenes;
import io.siml.core.Textbook;
import io.siml.core.algebra.Backends;
import io.siml.core.algebra.LinearAlgebra;
import io.siml.core.algebra.Matrices;
import io.siml.core.array.Layout;
import io.siml.core.array.Manifold;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.ejml.data.ZMatrixRMaj;
import org.ejml.dense.row.NormOps_ZDRM;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@Backends
class MapOperatorTest {
    @Parameter
    LinearAlgebra algebra;

    @ParameterizedTest
    @CsvSource({
        "0,1,90,32,1e-3",
        "0.05,1,90,32,1e-3",
        "0,1,90,32,1e-5",
        "0,0.3,90,33,1e-8",
        "0.05,1,90,32,1e-5",
        "1.5,1.3,90,25,1e-7",
        "0.3,0.2,20,32,1e-11",
        "2,0.5,-40,16,1e-5"
    })
    void griddingAgreesWithDirectEvaluationBothWays(
            double height, double extent, double elevation, int pixels, double tolerance) {
        Random random = new Random(1);
        Manifold manifold = new Manifold(Scenes.disc(20, 6, height, 1).positions(), 1);
        SkyGrid grid = new SkyGrid(pixels, extent, 250, elevation);
        ZMatrixRMaj matrix = Matrices.shifted(Textbook.covariance(Scenes.gaussian(5, 20, 1, random)), -1);
        double[] powers =
                random.doubles(grid.points().size()).map(x -> Math.pow(x, 200)).toArray();
        MapOperator direct = new DirectOperator(manifold, grid, false, algebra);
        MapOperator gridded =
                new GriddedOperator(manifold, grid, tolerance, tolerance > 1e-5 ? algebra.single() : algebra);

        assertThat(gridded.quadraticForm(matrix))
                .containsExactly(direct.quadraticForm(matrix), within(tolerance * NormOps_ZDRM.normF(matrix)));
        assertThat(Scenes.matrixError(gridded.covarianceOf(powers), direct.covarianceOf(powers)))
                .isLessThan(tolerance);
    }

    @Test
    void covarianceIsTheAdjointOfTheQuadraticForm() {
        Random random = new Random(2);
        MapOperator operator = MapOperator.plan(
                new Manifold(Scenes.disc(9, 1, 1, 1).positions(), 1),
                new PlaneGrid(20, -1, 1, 0, 3, 2),
                true,
                1e-5,
                algebra);
        ZMatrixRMaj matrix = Textbook.covariance(Scenes.gaussian(5, 9, 1, random));
        double[] powers = random.doubles(400).toArray();
        double[] values = operator.quadraticForm(matrix);

        assertThat(IntStream.range(0, 400)
                        .mapToDouble(p -> powers[p] * values[p])
                        .sum())
                .isCloseTo(
                        Matrices.trace(Textbook.product(matrix, operator.covarianceOf(powers))),
                        withinPercentage(1e-10));
    }

    @Test
    void mapThatIsDividedByStaysAccurateInItsDeepestNull() {
        Layout layout = Scenes.disc(60, 5, 0, 3);
        Manifold manifold = new Manifold(layout.positions(), 1);
        SkyGrid grid = new SkyGrid(64, 1);
        ZMatrixRMaj bright =
                Textbook.covariance(Scenes.snapshots(layout, List.of(Scenes.Source.at(0, 90, 1e4)), 1, 300, 3));
        ZMatrixRMaj inverse = algebra.invertPositive(bright);
        Mapper fast = new Mapper(manifold, grid, false, algebra);

        double[] actual = fast.positiveMap(inverse);

        double[] expected = new Mapper(manifold, grid, true, algebra).positiveMap(inverse);
        assertThat(IntStream.range(0, actual.length)
                        .mapToDouble(p -> Math.abs(actual[p] / expected[p] - 1))
                        .max()
                        .orElseThrow())
                .isLessThan(1e-4);
    }
}
