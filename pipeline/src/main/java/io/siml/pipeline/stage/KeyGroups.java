package io.siml.pipeline.stage;

import static java.util.Objects.requireNonNull;

import io.siml.core.observation.Channel;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.flink.api.common.functions.AggregateFunction;
import org.apache.flink.api.common.functions.RuntimeContext;
import org.apache.flink.runtime.state.KeyGroupRangeAssignment;
import org.apache.flink.streaming.api.operators.StreamingRuntimeContext;

/**
 * Deals out Flink's key groups, in the JobMaster, so that each task gets the same number of channels to within one. No
 * hash can do that for every regular set of frequencies. Only the balance depends on this table: any group is right.
 * Requests and answers are the JDK's own types, since they cross Flink's RPC.
 */
final class KeyGroups implements AggregateFunction<List<String>, Map<String, Map<String, Integer>>, Integer> {
    /** In a request, in place of the group that the channel has already. */
    static final int NEW = -1;

    static final int GONE = -2;

    private static final String ASKED = "";
    private static final long serialVersionUID = 1L;

    private final int tasks;
    private final int groups;

    KeyGroups(int tasks, int groups) {
        this.tasks = tasks;
        this.groups = groups;
    }

    /** Tells the JobMaster of a channel, and returns its group. */
    static int ask(RuntimeContext context, String table, Channel channel, int group) throws IOException {
        return ((StreamingRuntimeContext) context)
                .getGlobalAggregateManager()
                .updateGlobalAggregate(
                        table,
                        request(channel, group),
                        new KeyGroups(
                                context.getTaskInfo().getNumberOfParallelSubtasks(),
                                context.getTaskInfo().getMaxNumberOfParallelSubtasks()));
    }

    static List<String> request(Channel channel, int group) {
        return new ArrayList<>(List.of(channel.array(), channel.frequencyText(), Integer.toString(group)));
    }

    /** By array and frequency. No array has an empty name, so the last answer stands under that. */
    @Override
    public Map<String, Map<String, Integer>> createAccumulator() {
        return new HashMap<>();
    }

    @Override
    public Map<String, Map<String, Integer>> add(List<String> request, Map<String, Map<String, Integer>> table) {
        table.remove(ASKED);
        Map<String, Integer> own = table.computeIfAbsent(request.get(0), array -> new HashMap<>());
        int group = Integer.parseInt(request.get(2));
        if (group == GONE) {
            own.remove(request.get(1));
        } else {
            group = group == NEW ? own.getOrDefault(request.get(1), emptiest(own.values(), table.values())) : group;
            own.put(request.get(1), group);
        }
        table.put(ASKED, Map.of(ASKED, group));
        return table;
    }

    /** Arrays differ in cost, so each is balanced by itself first. Reversed bits keep that when the tasks double. */
    private int emptiest(Collection<Integer> ofArray, Collection<Map<String, Integer>> all) {
        int[] ownByTask = new int[tasks];
        int[] ownByGroup = new int[groups];
        int[] allByTask = new int[tasks];
        for (int group : ofArray) {
            ownByTask[taskOf(group)]++;
            ownByGroup[group]++;
        }
        all.forEach(array -> array.values().forEach(group -> allByTask[taskOf(group)]++));
        return IntStream.range(0, groups)
                .boxed()
                .min(Comparator.<Integer>comparingInt(group -> ownByTask[taskOf(group)])
                        .thenComparingInt(group -> allByTask[taskOf(group)])
                        .thenComparingInt(group -> ownByGroup[group])
                        .thenComparingLong(group -> Integer.toUnsignedLong(Integer.reverse(group))))
                .orElseThrow();
    }

    private int taskOf(int group) {
        return KeyGroupRangeAssignment.computeOperatorIndexForKeyGroup(groups, tasks, group);
    }

    @Override
    public Integer getResult(Map<String, Map<String, Integer>> table) {
        return requireNonNull(requireNonNull(table.get(ASKED)).get(ASKED));
    }

    @Override
    public Map<String, Map<String, Integer>> merge(
            Map<String, Map<String, Integer>> one, Map<String, Map<String, Integer>> other) {
        throw new UnsupportedOperationException("The JobMaster has one table");
    }

    /** A key of this channel alone, which Flink puts into the group. */
    static String keyIn(int group, int groups, Channel channel) {
        String stem = channel.key() + "#";
        return IntStream.iterate(0, salt -> salt + 1)
                .mapToObj(salt -> stem + salt)
                .filter(key -> KeyGroupRangeAssignment.assignToKeyGroup(key, groups) == group)
                .findFirst()
                .orElseThrow();
    }
}
