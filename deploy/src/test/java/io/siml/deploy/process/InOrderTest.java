package io.siml.deploy.process;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.siml.core.InputException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;

class InOrderTest {
    @Test
    void outcomesKeepTheirOrderAndAFailureEndsThem() {
        List<Integer> taken = new ArrayList<>();
        CompletableFuture<Integer> slow = new CompletableFuture<>();
        try (InOrder order = new InOrder(4)) {
            order.add(slow, taken::add);
            order.add(CompletableFuture.completedFuture(2), taken::add);
            order.add(CompletableFuture.<Integer>failedFuture(new InputException("the cause")), taken::add);
            order.add(CompletableFuture.completedFuture(4), taken::add);
            slow.complete(1);
            assertThatThrownBy(order::finish).isInstanceOf(InputException.class).hasMessage("the cause");
        }
        assertThat(taken).containsExactly(1, 2);
    }

    @Test
    void endlessWorkStopsSoonAfterAFailure() {
        try (Workers workers = new Workers(1);
                InOrder order = new InOrder(2)) {
            assertThatThrownBy(() -> {
                        for (int added = 0; added < 20; added++) {
                            order.add(CompletableFuture.supplyAsync(() -> "full", workers), disk -> {
                                throw new InputException(disk);
                            });
                        }
                    })
                    .hasMessage("full");
        }
    }
}
