package io.siml.deploy.job;

import java.io.Serializable;

/**
 * The topics that the job writes.
 *
 * @param transactionalIdPrefix what the ids of its Kafka transactions start with
 * @param rewrite whether a job without state writes the windows that they hold already
 */
public record OutputTopics(
        String results, String deadLetters, String alerts, String transactionalIdPrefix, boolean rewrite)
        implements Serializable {
    /** Flink aborts transactions by prefix. No topic's name holds a colon, so no job's prefix starts another's. */
    String transactionalIdPrefixFor(String topic) {
        return transactionalIdPrefix + ":" + topic + ":";
    }
}
