package io.siml.ingest.doctor;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.siml.core.InputException;
import io.siml.ingest.deadletter.DeadLetter;
import io.siml.ingest.fetch.InputTopic;
import io.siml.ingest.kafka.Topics;
import io.siml.ingest.wire.ObservationCodec;
import java.time.Duration;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.errors.InterruptException;

/** Looks at a job's topics every few seconds, and says in a sentence what keeps its maps from coming. */
public final class Doctor implements AutoCloseable {
    /** How a finding starts that blames the producer. */
    public static final String NO_RECORDS = "No records have come";

    private static final Duration INTERVAL = Duration.ofSeconds(2);

    /** Longer than a checkpoint takes to show a result. */
    private static final Duration RECENT = Duration.ofSeconds(12);

    /** While results come, the input's stamps are read only this seldom. */
    private static final int LOOKS_PER_STAMP = 15;

    private static final int DEAD_LETTERS = 30;

    /** After so long without a result, the job's checkpoints are watched. */
    private static final Duration PAUSE = Duration.ofSeconds(4);

    private final InputTopic source;
    private final KafkaConsumer<byte[], byte[]> consumer;
    private final Topics topics;
    private final Tail input;
    private final Tail results;
    private final Tail deadLetters;
    private final Consumer<String> told;
    private final CountDownLatch closed = new CountDownLatch(1);
    private final Thread thread = new Thread(this::watch, "doctor");

    private volatile String finding = "";
    private Optional<String> stamps = Optional.empty();
    private Optional<String> rejections = Optional.empty();
    private Set<String> checkpoints = Set.of();
    private long checkpointedAt;
    private boolean reached;
    private int looks;
    private int stampLook = -LOOKS_PER_STAMP;

    /**
     * A job that is just starting has {@code toStart} for that. {@code told} hears of each new kind of trouble once.
     */
    public Doctor(InputTopic source, String deadLetterTopic, Duration toStart, Consumer<String> told) {
        checkpointedAt = System.nanoTime() + toStart.toNanos();
        this.source = source;
        this.told = told;
        consumer = source.access().lookingConsumer();
        topics = new Topics(source.access());
        input = new Tail(consumer, source.topic());
        results = new Tail(consumer, source.resultsTopic());
        deadLetters = new Tail(consumer, deadLetterTopic);
        thread.setDaemon(true);
        thread.start();
    }

    /** Empty while all is well. */
    public String finding() {
        return finding;
    }

    private void watch() {
        try (consumer;
                topics) {
            do {
                String next = examine();
                // A job that never reaches Kafka says so itself.
                boolean early = !reached && System.nanoTime() - checkpointedAt < 0;
                if (!next.isEmpty()
                        && !early
                        && closed.getCount() > 0
                        && !kindOf(next).equals(kindOf(finding))) {
                    told.accept(next);
                }
                finding = next;
            } while (!closed.await(INTERVAL.toMillis(), TimeUnit.MILLISECONDS));
        } catch (InterruptedException | InterruptException e) {
            Thread.currentThread().interrupt();
        }
    }

    private static String kindOf(String sentence) {
        return sentence.replaceAll("\\d+", "");
    }

    private String examine() {
        try {
            boolean fresh = input.look();
            reached = true;
            results.look();
            if (deadLetters.look()) {
                rejections = commonestReason();
            }
            if (fresh
                    && (!results.grewWithin(RECENT)
                            || stamps.isPresent()
                            || deadLetters.grewWithin(RECENT)
                            || ++looks - stampLook >= LOOKS_PER_STAMP)) {
                stampLook = looks;
                stamps = readStamps();
            }
            return stamps.or(() -> rejections.filter(any -> deadLetters.grewWithin(RECENT)))
                    .orElseGet(this::silence);
        } catch (KafkaException | InputException e) {
            return "Kafka at " + source.access() + " does not answer, so no maps can come.";
        }
    }

    private String silence() {
        if (!input.isKnown() || results.grewWithin(PAUSE)) {
            return "";
        }
        Set<String> notes = Set.copyOf(topics.groupNotes(source.group(), source.topic()));
        if (!notes.equals(checkpoints) && System.nanoTime() - checkpointedAt > 0) {
            checkpointedAt = System.nanoTime();
        }
        checkpoints = notes;
        if (results.idle().compareTo(RECENT) < 0) {
            return "";
        }
        if (input.isEmpty()) {
            return NO_RECORDS + ": the topic " + source.topic() + (input.exists() ? " is empty." : " does not exist.")
                    + " Check the producer, and its topic.";
        }
        boolean alive = System.nanoTime() - checkpointedAt < RECENT.toNanos();
        boolean unread = input.grewWithin(results.idle());
        if (!alive && (unread || results.isEmpty())) {
            return "Records are in " + source.topic()
                    + ", but the job writes no results and completes no checkpoints. It is down, or stuck: see"
                    + " its log.";
        }
        boolean starting = System.nanoTime() - checkpointedAt < 0 && results.isEmpty();
        return starting || input.idle().compareTo(RECENT) < 0
                ? ""
                : rejections
                        .filter(any -> results.isEmpty())
                        .orElse(NO_RECORDS + " to " + source.topic() + " for "
                                + input.idle().toSeconds() + " s. Check the producer.");
    }

    private Optional<String> readStamps() {
        return input.newest(2).stream()
                .reduce((earlier, later) -> later)
                .flatMap(newest -> stampOf(newest).stream()
                        .boxed()
                        .findFirst()
                        .filter(stamp -> stamp < 1e16)
                        .flatMap(stamp -> StampUnit.fault(
                                stamp,
                                input.veryFirst().map(Doctor::stampOf).orElse(OptionalLong.empty()),
                                newest.timestamp())));
    }

    private static OptionalLong stampOf(ConsumerRecord<byte[], byte[]> record) {
        try {
            return OptionalLong.of(
                    ObservationCodec.decode(record.value()).stamp().timeNanos());
        } catch (InputException e) {
            return OptionalLong.empty();
        }
    }

    /** Reasons that differ only in their numbers count as one. */
    private Optional<String> commonestReason() {
        return deadLetters.newest(DEAD_LETTERS).stream()
                .collect(Collectors.groupingBy(letter -> kindOf(header(letter, "siml-reason"))))
                .values()
                .stream()
                .max(Comparator.comparingInt(List::size))
                .map(alike -> alike.get(alike.size() - 1))
                .map(Doctor::sentenceOf);
    }

    private static String sentenceOf(ConsumerRecord<byte[], byte[]> letter) {
        String kind = header(letter, "siml-kind");
        String reason = header(letter, "siml-reason");
        return switch (kind) {
            case DeadLetter.LATE ->
                "Data comes too late, and goes to " + letter.topic() + ": " + reason
                        + " Check the producer's clock. For a small delay, raise --lateness.";
            case DeadLetter.GAP -> "Records are lost: " + reason;
            default -> "Records go to " + letter.topic() + ", mostly as " + kind + ": " + reason;
        };
    }

    private static String header(ConsumerRecord<byte[], byte[]> record, String name) {
        return Optional.ofNullable(record.headers().lastHeader(name))
                .map(each -> each.value() == null ? "" : new String(each.value(), UTF_8).replaceAll("\\p{Cc}", " "))
                .orElse("");
    }

    @Override
    public void close() {
        closed.countDown();
        consumer.wakeup();
        try {
            thread.join(INTERVAL.toMillis());
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }
}
