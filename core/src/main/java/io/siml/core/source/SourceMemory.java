package io.siml.core.source;

import io.siml.core.array.Vector3;
import java.util.List;

/**
 * The fit of the window before, to start from.
 *
 * @param tiers the brightest sources first; each later tier was fitted with the earlier ones taken out
 * @param misfit of the model, when the sky was last searched afresh
 */
public record SourceMemory(List<Tier> tiers, double misfit) {
    /** Sources that were fitted together, with their powers and the sensors' noises in each channel. */
    public record Tier(List<Vector3> points, List<double[]> powers, List<double[]> noises) {}
}
