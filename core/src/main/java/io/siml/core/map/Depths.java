package io.siml.core.map;

import io.siml.core.array.Vector3;
import java.util.Arrays;
import java.util.stream.IntStream;

/** The Chebyshev nodes of the third direction cosine n across a field, between which its pixels interpolate. */
record Depths(SkyGrid grid, int count) implements SharedTables.Recipe<Depths.Shares> {
    /** The grid's covered pixels, and for each node its share in every one of them. */
    record Shares(int[] pixels, double[][] byNode) {}

    static double lowest(SkyGrid grid) {
        return Vector3.ofCosines(grid.extent(), grid.extent()).up();
    }

    double[] nodes() {
        double low = lowest(grid);
        return IntStream.range(0, count)
                .mapToDouble(k -> low + (1 - low) * (1 + Math.cos(Math.PI * (k + 0.5) / count)) / 2)
                .toArray();
    }

    @Override
    public Shares make() {
        int[] pixels = grid.coveredPixels();
        int side = grid.pixels();
        double[] n = Arrays.stream(pixels)
                .mapToDouble(pixel -> Vector3.ofCosines(grid.l(pixel % side), grid.m(Math.floorDiv(pixel, side)))
                        .up())
                .toArray();
        return new Shares(
                pixels,
                IntStream.range(0, count)
                        .mapToObj(node -> lagrange(nodes(), node, n))
                        .toArray(double[][]::new));
    }

    private static double[] lagrange(double[] nodes, int node, double[] places) {
        double[] share = new double[places.length];
        Arrays.fill(share, 1);
        for (int other = 0; other < nodes.length; other++) {
            if (other != node) {
                double scale = 1 / (nodes[node] - nodes[other]);
                for (int i = 0; i < share.length; i++) {
                    share[i] *= (places[i] - nodes[other]) * scale;
                }
            }
        }
        return share;
    }
}
