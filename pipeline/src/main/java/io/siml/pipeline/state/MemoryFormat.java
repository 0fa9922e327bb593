package io.siml.pipeline.state;

import io.siml.core.algebra.LinearAlgebra;
import io.siml.core.estimate.Refinement;
import io.siml.core.estimate.Subspace;
import io.siml.core.imaging.ChannelMemory;
import io.siml.core.map.Grid;
import io.siml.core.map.PlaneGrid;
import io.siml.core.map.SkyGrid;
import io.siml.core.map.SphereGrid;
import java.io.DataInput;
import java.io.IOException;

/** Version 1 of grids, and of what a channel's window leaves for the next. */
final class MemoryFormat {
    private static final byte SKY = 0;
    private static final byte SPHERE = 1;
    private static final byte PLANE = 2;

    private MemoryFormat() {}

    static ChannelMemory readFirst(DataInput in) throws IOException {
        return new ChannelMemory(
                Parts.readInts(in),
                Parts.readOptional(MemoryFormat::readSubspace, in),
                Parts.readOptional(MemoryFormat::readSky, in));
    }

    private static Subspace readSubspace(DataInput in) throws IOException {
        return new Subspace(
                new LinearAlgebra.Eigen(Parts.readDoubles(in), SumFormats.readMatrix(in)),
                in.readInt(),
                in.readInt(),
                in.readDouble());
    }

    private static ChannelMemory.Sky readSky(DataInput in) throws IOException {
        return new ChannelMemory.Sky(
                readGrid(in),
                new Refinement.Fit(
                        new Refinement.Model(Parts.readDoubles(in), Parts.readDoubles(in)),
                        Parts.readDoubles(in),
                        in.readInt()));
    }

    static Grid readGrid(DataInput in) throws IOException {
        int rows = in.readInt();
        byte kind = in.readByte();
        double[] numbers = Parts.readDoubles(in);
        return switch (kind) {
            case SKY -> new SkyGrid(rows, numbers[0], numbers[1], numbers[2]);
            case PLANE -> new PlaneGrid(rows, numbers[0], numbers[1], numbers[2], numbers[3], numbers[4]);
            case SPHERE -> new SphereGrid(rows);
            default -> throw new IOException("The kind of grid " + kind + " is not known");
        };
    }
}
