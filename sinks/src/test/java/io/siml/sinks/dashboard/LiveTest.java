package io.siml.sinks.dashboard;

import static org.assertj.core.api.Assertions.assertThat;

import io.siml.sinks.history.Series;
import io.siml.sinks.wire.ResultProto;
import java.util.Optional;
import org.junit.jupiter.api.Test;

class LiveTest {
    private static ResultProto.Result withMap(float value) {
        return ResultProto.Result.newBuilder()
                .setArray("a")
                .setFrequencyHz(1e8)
                .setMethod("siml")
                .setMap(ResultProto.Map.newBuilder().addValues(value))
                .build();
    }

    @Test
    void reprocessedWindowReplacesItsMapButIsNotCountedAgain() throws Exception {
        Live live = new Live(Optional.empty());
        ResultProto.Result again = withMap(2);
        live.add(withMap(1), 0);
        live.add(again, 1);
        assertThat(live.mapsOf(Api.nameOf(Series.of(again), 0)).getMap()).isEqualTo(again.getMap());
        assertThat(live.latest().get(Series.of(again)).windows()).isEqualTo(1);
    }
}
