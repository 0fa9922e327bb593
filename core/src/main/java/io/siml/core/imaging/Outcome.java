package io.siml.core.imaging;

import io.siml.core.map.Grid;
import io.siml.core.map.IntensityMap;
import io.siml.core.map.Peak;
import io.siml.core.source.Source;
import java.util.List;
import java.util.Optional;

/** What imaging a window came to: an estimate, or the reason why there is none. */
public sealed interface Outcome {
    /**
     * A map and what goes with it.
     *
     * @param sources the significant ones, strongest first
     * @param noiseFloor the median of the sensors' floors; NaN without autocorrelations
     * @param sensorFloor each sensor's own noise, by row of the layout; NaN where it is flagged or not known
     * @param warm whether the eigenvectors were updated from the previous window's, and not solved in full
     * @param coherence from 0 to 1, if a reference was given
     */
    record Estimate(
            IntensityMap map,
            List<Peak> peaks,
            List<Source> sources,
            double noiseFloor,
            double[] sensorFloor,
            boolean warm,
            Figures figures,
            Optional<IntensityMap> coherence,
            Diagnostics diagnostics)
            implements Outcome {
        public Estimate with(List<Peak> otherPeaks, List<Source> otherSources) {
            return new Estimate(
                    map, otherPeaks, otherSources, noiseFloor, sensorFloor, warm, figures, coherence, diagnostics);
        }

        /** "warm" or "full". */
        public String eigensolver() {
            return warm ? "warm" : "full";
        }
    }

    /**
     * The reason why a window has no map, and the grid that it would have had.
     *
     * @param refused whether the settings ask more than the data allow, as opposed to the data being unfit
     */
    record Problem(String reason, boolean refused, Grid grid) implements Outcome {
        @Override
        public IntensityMap map() {
            return IntensityMap.blank(grid);
        }
    }

    /** All NaN for a problem. */
    IntensityMap map();
}
