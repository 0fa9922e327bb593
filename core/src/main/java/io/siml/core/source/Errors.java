package io.siml.core.source;

import io.siml.core.array.Vector3;
import io.siml.core.map.Peak;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalLong;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/** What a fit's Fisher matrix says of its sources: their standard errors, and how surely they are there. */
final class Errors {
    private final JointFit fit;
    private final List<Scoring.Reduced> parts;
    private final DMatrixRMaj placeCovariance;

    Errors(JointFit fit) {
        this.fit = fit;
        this.parts = fit.scorings().stream()
                .map(scoring -> scoring.reduced(0, false))
                .toList();
        this.placeCovariance = fit.placeCovariance(parts, k -> false, 0);
    }

    /** In each channel, the source's power over the standard error that it would have if it were not there. */
    double[] scores(int source) {
        return IntStream.range(0, parts.size())
                .mapToDouble(c -> {
                    double power = fit.models.get(c).powers[source];
                    double snapshots = fit.models.get(c).channel.data.snapshots();
                    double inBeam = 1 / fit.scorings().get(c).gains[source];
                    double variance = parts.get(c).powerCovariance().get(source, source)
                            + throughPlaces(
                                    CommonOps_DDRM.extractRow(parts.get(c).coupling(), source, null));
                    double blending = Math.max(0, variance - inBeam * inBeam / snapshots);
                    return power > 0
                            ? power
                                    / Math.sqrt(
                                            blending + Math.pow(inBeam - power, 2) / snapshots + 1e-30 * power * power)
                            : 0;
                })
                .toArray();
    }

    private double throughPlaces(DMatrixRMaj row) {
        return CommonOps_DDRM.dot(row, CommonOps_DDRM.mult(row, placeCovariance, null));
    }

    /** The errors grow where the data depart from the model by more than chance allows. */
    List<Source> sources(double dependence) {
        double chance = 1 + 2 / Math.sqrt(fit.models.get(0).channel.sensors);
        double[] excess = fit.excessVariances();
        return IntStream.range(0, fit.points.size())
                .mapToObj(q -> source(q, dependence, Math.max(1, excess[q] / chance)))
                .toList();
    }

    private Source source(int q, double dependence, double excess) {
        DMatrixRMaj coupling = new DMatrixRMaj(1, placeCovariance.numRows);
        double variance = 0;
        double ofItsOwnSignal = 0;
        double meanSquare = 0;
        for (int c = 0; c < parts.size(); c++) {
            ChannelData data = fit.models.get(c).channel.data;
            double power = data.share() * fit.models.get(c).powers[q];
            variance +=
                    data.share() * data.share() * parts.get(c).powerCovariance().get(q, q);
            ofItsOwnSignal += power * power / data.snapshots();
            meanSquare += power * data.meanSquarePerPower();
            CommonOps_DDRM.addEquals(
                    coupling,
                    data.share(),
                    CommonOps_DDRM.extractRow(parts.get(c).coupling(), q, null));
        }
        variance = ofItsOwnSignal + excess * Math.max(0, variance + throughPlaces(coupling) - ofItsOwnSignal);
        Vector3 point = fit.points.get(q);
        double first = reach(2 * q, dependence * excess);
        double second = reach(2 * q + 1, dependence * excess);
        Places places = fit.places;
        // From both sides, since near the horizon a step in direction cosines is far from even in degrees.
        double positionError = Math.hypot(
                        places.distance(places.moved(point, first, 0), places.moved(point, -first, 0)),
                        places.distance(places.moved(point, 0, second), places.moved(point, 0, -second)))
                / 2;
        return new Source(
                point,
                new Peak.Power(fit.power(q), Math.sqrt(dependence * variance)),
                positionError,
                meanSquare > 0 ? OptionalDouble.of(10 * Math.log10(meanSquare)) : OptionalDouble.empty(),
                Optional.empty(),
                OptionalLong.empty());
    }

    /** A coordinate's standard error. What the array cannot see at all may be anywhere in the field. */
    private double reach(int coordinate, double factor) {
        double field = fit.places instanceof PlanePlaces plane ? plane.beam() * Math.sqrt(plane.beams()) : 1;
        return Math.min(field, Math.sqrt(factor * placeCovariance.get(coordinate, coordinate)));
    }
}
