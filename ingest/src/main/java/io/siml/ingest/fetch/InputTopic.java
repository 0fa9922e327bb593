package io.siml.ingest.fetch;

import io.siml.ingest.kafka.KafkaAccess;
import io.siml.ingest.kafka.Topics;
import java.io.Serializable;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.regex.Pattern;
import org.apache.kafka.clients.consumer.ConsumerConfig;

/**
 * Where the observations are.
 *
 * @param group the consumer group under which the job's progress shows in Kafka's tools
 * @param resultsTopic which the job notes beside its progress
 */
public record InputTopic(KafkaAccess access, String topic, String group, String resultsTopic) implements Serializable {
    private static final String CHECKPOINT = "siml checkpoint ";

    public Properties consumerProperties() {
        return access.clientProperties(Map.of(
                ConsumerConfig.GROUP_ID_CONFIG, group,
                ConsumerConfig.ISOLATION_LEVEL_CONFIG, "read_committed",
                ConsumerConfig.ENABLE_AUTO_COMMIT_CONFIG, "false",
                ConsumerConfig.ALLOW_AUTO_CREATE_TOPICS_CONFIG, "false",
                // A reset must not happen silently.
                ConsumerConfig.AUTO_OFFSET_RESET_CONFIG, "none"));
    }

    /** What a job has committed beside its offsets. The last release said nothing: checkpoint 0 of no job. */
    public record Note(long checkpoint, String job) {}

    public String noteOf(long checkpointId, String job) {
        return CHECKPOINT + checkpointId + " " + resultsTopic + " " + job;
    }

    /** Those of the jobs of this group and results topic. */
    public List<Note> notes(Topics kafka) {
        return kafka.groupNotes(group, topic).stream()
                .map(Pattern.compile(CHECKPOINT + "(\\d{1,18}) (\\S*) (\\S*)")::matcher)
                .filter(note -> !note.matches() || note.group(2).equals(resultsTopic))
                .map(note -> note.matches() ? new Note(Long.parseLong(note.group(1)), note.group(3)) : new Note(0, ""))
                .distinct()
                .toList();
    }
}
