package io.siml.deploy.options;

import io.siml.core.InputException;
import io.siml.deploy.options.values.Conversions;
import io.siml.deploy.options.values.Location;
import io.siml.ingest.file.UserFiles;
import java.io.StringReader;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.yaml.snakeyaml.Yaml;
import org.yaml.snakeyaml.error.MarkedYAMLException;
import org.yaml.snakeyaml.error.YAMLException;
import org.yaml.snakeyaml.nodes.MappingNode;
import org.yaml.snakeyaml.nodes.Node;
import org.yaml.snakeyaml.nodes.NodeTuple;
import org.yaml.snakeyaml.nodes.ScalarNode;
import org.yaml.snakeyaml.nodes.SequenceNode;
import org.yaml.snakeyaml.nodes.Tag;
import picocli.CommandLine.Model.OptionSpec;

/**
 * A YAML file of options, or one entry of its list of arrays. Values are taken as written and converted like flags, so
 * YAML's own guesses do not turn the name 007 into 7.
 */
final class ConfigFile {
    private static final String ARRAYS = "arrays";

    private final Path file;
    private final Map<String, Node> values = new HashMap<>();

    static ConfigFile read(Path file, Set<String> knownKeys) {
        Set<String> keys = new HashSet<>(knownKeys);
        keys.add(ARRAYS);
        UserFiles.Text content = UserFiles.read(file);
        // Names are matched with those in records, so a guess at a code page will not do outside comments.
        if (content.guessed()
                && content.text()
                        .lines()
                        .anyMatch(line -> !line.replaceFirst("(^|\\s)#.*", "").matches("\\p{ASCII}*"))) {
            throw new InputException(file + ": it has letters outside ASCII, but is not Unicode. Save it as UTF-8.");
        }
        try {
            return new ConfigFile(file, new Yaml().compose(new StringReader(asTyped(content.text()))), keys);
        } catch (MarkedYAMLException e) {
            throw new InputException(
                    file + ", line " + (e.getProblemMark().getLine() + 1) + ": this is not valid YAML: "
                            + e.getProblem() + ".",
                    e);
        } catch (YAMLException e) {
            throw new InputException(file + ": this is not valid YAML: " + e.getMessage() + ".", e);
        }
    }

    /** Without the fence and the no-break spaces that come along from a web page. */
    private static String asTyped(String text) {
        return text.replaceAll("(?m)^```\\w*[ \t]*$", "").replace('\u00A0', ' ');
    }

    private ConfigFile(Path file, @Nullable Node root, Set<String> knownKeys) {
        this.file = file;
        for (NodeTuple entry : root == null || root.getTag().equals(Tag.NULL) ? List.<NodeTuple>of() : entries(root)) {
            String written = text(entry.getKeyNode());
            String key = written.strip().toLowerCase(Locale.ROOT).replace('_', '-');
            if (!knownKeys.contains(key)) {
                throw error(
                        entry.getKeyNode(),
                        "the key '" + written + "' is not known here." + suggestion(key, knownKeys));
            }
            if (values.put(key, entry.getValueNode()) != null) {
                throw error(entry.getKeyNode(), "the key '" + written + "' is given twice.");
            }
            if (entry.getValueNode().getTag().equals(Tag.NULL)) {
                throw error(entry.getKeyNode(), "the key '" + written + "' has no value.");
            }
        }
    }

    static String keyOf(OptionSpec option) {
        return option.longestName().substring(2);
    }

    List<ConfigFile> arrays(Set<String> knownKeys) {
        Node list = values.get(ARRAYS);
        if (list == null) {
            return List.of();
        }
        if (!(list instanceof SequenceNode sequence)) {
            throw error(list, "'arrays' is a list, with a dash before each array.");
        }
        return sequence.getValue().stream()
                .map(entry -> new ConfigFile(file, entry, knownKeys))
                .toList();
    }

    /** Sets the option if the file has its key. */
    void applyTo(OptionSpec option) {
        Node node = values.get(keyOf(option));
        if (node == null) {
            return;
        }
        if (option.typeInfo().isMap()) {
            Map<String, String> pairs = new LinkedHashMap<>();
            entries(node).forEach(entry -> pairs.put(text(entry.getKeyNode()), text(entry.getValueNode())));
            option.setValue(pairs);
        } else if (option.typeInfo().isCollection()) {
            option.setValue(items(node, option).stream()
                    .map(item -> convert(option, item, node))
                    .toList());
        } else {
            option.setValue(convert(option, joined(node), node));
        }
    }

    private List<String> items(Node node, OptionSpec option) {
        Stream<Node> nodes = node instanceof SequenceNode sequence ? sequence.getValue().stream() : Stream.of(node);
        Stream<String> items = nodes.map(this::joined);
        return (option.splitRegex().isEmpty()
                        ? items
                        : items.flatMap(Pattern.compile(option.splitRegex())::splitAsStream))
                .toList();
    }

    /** A list or a mapping stands for the flag's form with commas. */
    private String joined(Node node) {
        if (node instanceof SequenceNode sequence) {
            return sequence.getValue().stream().map(this::text).collect(Collectors.joining(","));
        }
        if (node instanceof MappingNode mapping) {
            return mapping.getValue().stream()
                    .map(entry -> text(entry.getKeyNode()) + "=" + text(entry.getValueNode()))
                    .collect(Collectors.joining(","));
        }
        return text(node);
    }

    private Object convert(OptionSpec option, String text, Node node) {
        try {
            Object value = Conversions.convert(option, text);
            if (value instanceof Location location) {
                return location.besides(file);
            }
            return value instanceof Path path ? file.resolveSibling(path) : value;
        } catch (Exception e) {
            throw error(
                    node, keyOf(option) + ": " + String.valueOf(e.getMessage()).replaceFirst("\\.?$", "."));
        }
    }

    private List<NodeTuple> entries(Node node) {
        if (node instanceof MappingNode mapping) {
            return mapping.getValue();
        }
        throw error(node, "expected lines of the form 'key: value'.");
    }

    private String text(Node node) {
        if (node instanceof ScalarNode scalar) {
            return scalar.getValue();
        }
        throw error(node, "expected a single value.");
    }

    private static String suggestion(String key, Set<String> knownKeys) {
        String start = key.substring(0, Math.min(3, key.length()));
        List<String> similar = knownKeys.stream()
                .filter(known -> known.startsWith(start))
                .sorted()
                .toList();
        return similar.isEmpty() ? "" : " Did you mean '" + String.join("' or '", similar) + "'?";
    }

    private InputException error(Node node, String message) {
        return new InputException(file + ", line " + (node.getStartMark().getLine() + 1) + ": " + message);
    }
}
