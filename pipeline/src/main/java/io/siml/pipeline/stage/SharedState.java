package io.siml.pipeline.stage;

import java.util.List;
import org.apache.flink.api.common.state.BroadcastState;
import org.apache.flink.api.common.state.ListState;
import org.apache.flink.api.common.state.ListStateDescriptor;
import org.apache.flink.api.common.state.MapStateDescriptor;
import org.apache.flink.api.common.state.OperatorStateStore;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.api.common.typeinfo.Types;

/** Operator state of which every task gets a part back, however the job is rescaled. */
interface SharedState<T> {
    Iterable<T> restored() throws Exception;

    void store(T value) throws Exception;

    /** Each task gets back what all have stored. */
    static <T> SharedState<T> ofAll(OperatorStateStore store, String name, TypeInformation<T> type) throws Exception {
        ListState<T> state = store.getUnionListState(new ListStateDescriptor<>(name, type));
        return new SharedState<>() {
            @Override
            public Iterable<T> restored() throws Exception {
                return state.get();
            }

            @Override
            public void store(T value) throws Exception {
                state.update(List.of(value));
            }
        };
    }

    /**
     * Each gets back its own, and a new one another's. Beside a source, a union would make Flink fail a stop with a
     * savepoint.
     */
    static <T> SharedState<T> ofOne(OperatorStateStore store, String name, TypeInformation<T> type) throws Exception {
        BroadcastState<String, T> state = store.getBroadcastState(new MapStateDescriptor<>(name, Types.STRING, type));
        return new SharedState<>() {
            @Override
            public Iterable<T> restored() throws Exception {
                return state.contains(name) ? List.of(state.get(name)) : List.of();
            }

            @Override
            public void store(T value) throws Exception {
                state.put(name, value);
            }
        };
    }
}
