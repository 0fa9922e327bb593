package io.siml.core.imaging;

import io.siml.core.detect.Background;
import io.siml.core.estimate.Refinement;
import io.siml.core.estimate.SensorFloors;
import io.siml.core.estimate.Subspace;
import io.siml.core.map.Grid;
import io.siml.core.selfcal.Solution;
import io.siml.core.source.SourceMemory;
import java.util.List;
import java.util.Optional;

/**
 * What one window leaves for the next of its channel. But for the solved gains and the background, it only saves time.
 *
 * @param used the rows of the sensors that it holds for
 * @param tail the leading eigenpairs of the inverse covariance
 */
public record ChannelMemory(
        int[] used,
        Optional<Subspace> subspace,
        Optional<Sky> sky,
        Optional<SourceMemory> sources,
        Optional<SensorFloors.Memory> floors,
        Optional<Instrument> instrument,
        Optional<Background> background,
        Optional<Subspace> tail) {
    public static final ChannelMemory EMPTY = new ChannelMemory(new int[0], Optional.empty(), Optional.empty());

    public ChannelMemory(int[] used, Optional<Subspace> subspace, Optional<Sky> sky) {
        this(
                used,
                subspace,
                sky,
                Optional.empty(),
                Optional.empty(),
                Optional.empty(),
                Optional.empty(),
                Optional.empty());
    }

    ChannelMemory with(Optional<Instrument> learnt, Optional<Background> seen) {
        return new ChannelMemory(used, subspace, sky, sources, floors, learnt, seen, tail);
    }

    /**
     * What the known sources have shown of the instrument.
     *
     * @param calibration that the data came with, which all this is on top of
     * @param unchecked the windows since the last thorough look, which gave the warnings
     */
    public record Instrument(String calibration, Optional<Solution> solution, List<Warning> warnings, int unchecked) {}

    /** The refined model, and the grid that it is on. */
    public record Sky(Grid grid, Refinement.Fit fit) {}
}
