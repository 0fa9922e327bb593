package io.siml.core.plan;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;

/**
 * Keeps a plan for each frequency, within a bound on their memory. Frequencies come round in turn, so dropping the one
 * that was used longest ago would drop each just before its turn. A random one goes instead.
 */
public final class PlanCache {
    private record Kept(int[] used, Plan plan, long bytes) {}

    private final long budgetBytes;
    private final Map<Double, Kept> byFrequency = new HashMap<>();
    private final SplittableRandom random = new SplittableRandom(1);
    private long bytes;

    public PlanCache(long budgetBytes) {
        this.budgetBytes = budgetBytes;
    }

    public synchronized Optional<Plan> find(double frequencyHz, int[] used) {
        return Optional.ofNullable(byFrequency.get(frequencyHz))
                .filter(kept -> Arrays.equals(kept.used(), used))
                .map(Kept::plan);
    }

    /** After each use, since a plan grows as it is used. */
    public synchronized void keep(double frequencyHz, int[] used, Plan plan) {
        drop(frequencyHz);
        Kept kept = new Kept(used, plan, plan.bytes());
        if (kept.bytes() <= budgetBytes) {
            while (bytes + kept.bytes() > budgetBytes) {
                drop(List.copyOf(byFrequency.keySet()).get(random.nextInt(byFrequency.size())));
            }
            byFrequency.put(frequencyHz, kept);
            bytes += kept.bytes();
        }
    }

    private void drop(double frequencyHz) {
        Kept kept = byFrequency.remove(frequencyHz);
        bytes -= kept == null ? 0 : kept.bytes();
    }
}
