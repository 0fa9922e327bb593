package io.siml.bench.study;

import io.siml.core.array.SensorArray;
import io.siml.core.imaging.ChannelMemory;
import io.siml.core.imaging.Imager;
import io.siml.core.imaging.ImagingSettings;
import io.siml.core.map.SkyGrid;
import io.siml.core.source.Source;
import java.util.List;
import java.util.SplittableRandom;

/** Two point sources over a stream of windows: how often both are listed, their scatter, and their stated errors. */
record SourceErrors(double listed, double overBound, double placeOverStated, double powerOverStated) {
    static SourceErrors of(DirectionBound pair, int windows) {
        Imager imager = new Imager(
                SensorArray.radio(pair.layout), ImagingSettings.defaults().withGrid(new SkyGrid(16, 1)));
        SplittableRandom random = new SplittableRandom(3);
        ChannelMemory memory = ChannelMemory.EMPTY;
        int listed = 0;
        double[] squares = new double[5];
        for (int window = 0; window < windows; window++) {
            Imager.Step step = imager.image(pair.draw(random), memory);
            memory = step.memory();
            List<Source> sources =
                    step.results().get(0).estimate().orElseThrow().sources();
            if (sources.size() != 2) {
                continue;
            }
            listed++;
            int first = pair.miss(sources.get(0).point(), 0)
                                    + pair.miss(sources.get(1).point(), 1)
                            <= pair.miss(sources.get(0).point(), 1)
                                    + pair.miss(sources.get(1).point(), 0)
                    ? 0
                    : 1;
            for (int k = 0; k < 2; k++) {
                Source source = sources.get(k ^ first);
                squares[0] += pair.miss(source.point(), k);
                squares[1] += Math.pow(source.point().degreesFrom(pair.sources.get(k)), 2);
                squares[2] += Math.pow(source.positionError(), 2);
                squares[3] += Math.pow(source.power().value() - DirectionBound.POWER, 2);
                squares[4] += Math.pow(source.power().standardError(), 2);
            }
        }
        return new SourceErrors(
                (double) listed / windows,
                Math.sqrt(squares[0] / (2 * listed)) / pair.bound(false),
                Math.sqrt(squares[1] / squares[2]),
                Math.sqrt(squares[3] / squares[4]));
    }
}
