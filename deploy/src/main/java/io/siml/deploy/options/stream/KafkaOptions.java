package io.siml.deploy.options.stream;

import io.siml.core.InputException;
import io.siml.deploy.options.values.Required;
import io.siml.ingest.file.UserFiles;
import io.siml.ingest.kafka.KafkaAccess;
import io.siml.ingest.kafka.Topics;
import java.io.IOException;
import java.io.StringReader;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Properties;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Which broker and topic hold the observations. */
public final class KafkaOptions {
    @Option(names = "--kafka", paramLabel = "HOST:PORT", description = "The broker, or several with commas.")
    private @Nullable String servers;

    @Option(names = "--topic", paramLabel = "TOPIC", description = "The topic of observations.")
    private @Nullable String topic;

    @Option(
            names = "--kafka-property",
            paramLabel = "KEY=VALUE",
            description = "A property for every Kafka client. May be repeated.")
    private Map<String, String> properties = new LinkedHashMap<>();

    @Option(
            names = "--kafka-config",
            paramLabel = "FILE",
            description = "A file of such properties, which keeps passwords off the command line.")
    private @Nullable Path propertiesFile;

    private @Nullable KafkaAccess access;

    public boolean isGiven() {
        return servers != null;
    }

    public KafkaAccess access() {
        if (access != null) {
            return access;
        }
        Map<String, String> all = propertiesInFile();
        all.putAll(properties);
        access = new KafkaAccess(Required.option(servers, "--kafka HOST:PORT, the broker's address"), all)
                .withGuarantees();
        try {
            access.checkOverrides();
        } catch (InputException e) {
            throw e.in(
                    propertiesFile == null
                            ? "--kafka-property"
                            : propertiesFile + (properties.isEmpty() ? "" : " or --kafka-property"));
        }
        return access;
    }

    private Map<String, String> propertiesInFile() {
        Properties read = new Properties();
        if (propertiesFile != null) {
            try {
                read.load(new StringReader(UserFiles.read(propertiesFile).text()));
            } catch (IOException | IllegalArgumentException e) {
                throw e instanceof InputException refusal
                        ? refusal
                        : new InputException(propertiesFile + ": it has a backslash that is not doubled.", e);
            }
        }
        Map<String, String> values = new HashMap<>();
        read.stringPropertyNames()
                .forEach(key -> values.put(key, read.getProperty(key).strip()));
        // The file may name a broker too, as one for Kafka's own tools does. --kafka wins.
        values.remove("bootstrap.servers");
        return values;
    }

    public String topic() {
        return Topics.checkName(Required.option(topic, "--topic TOPIC, the topic of observations"));
    }
}
