package dev.postrider.eventtype.bulk;

import com.fasterxml.jackson.databind.JsonNode;
import dev.postrider.base.json.ImportBody;
import dev.postrider.base.json.Json;
import dev.postrider.base.text.Unseen;
import java.io.Reader;
import java.math.BigDecimal;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.yaml.snakeyaml.LoaderOptions;
import org.yaml.snakeyaml.error.Mark;
import org.yaml.snakeyaml.error.MarkedYAMLException;
import org.yaml.snakeyaml.error.YAMLException;
import org.yaml.snakeyaml.events.AliasEvent;
import org.yaml.snakeyaml.events.CollectionStartEvent;
import org.yaml.snakeyaml.events.Event;
import org.yaml.snakeyaml.events.NodeEvent;
import org.yaml.snakeyaml.events.ScalarEvent;
import org.yaml.snakeyaml.nodes.NodeId;
import org.yaml.snakeyaml.nodes.Tag;
import org.yaml.snakeyaml.parser.Parser;
import org.yaml.snakeyaml.parser.ParserImpl;
import org.yaml.snakeyaml.reader.StreamReader;
import org.yaml.snakeyaml.resolver.Resolver;

/**
 * Writes YAML out as JSON, event by event. Jackson's reader would put an alias's name in place of its value, and
 * SnakeYAML's graph takes hundreds of bytes for each value before it can be counted.
 */
final class Yaml {
    /** As JSON, a document may have four times its size within these bounds. */
    private static final int LEAST_ROOM = 8 << 20;

    private static final int MOST_ROOM = ImportBody.MOST_BYTES;

    /** Merges and tags cost work that leaves nothing in the JSON. */
    private static final int MOST_EXTRA_BYTES = 8 << 20;

    private static final int MOST_ANCHORS = 20_000;
    private static final Pattern NUMBER =
            Pattern.compile("[-+]?(\\d{1,100}(\\.\\d{0,100})?|\\.\\d{1,100})([eE][-+]?\\d{1,3})?");
    private static final Resolver TAGS = new Resolver();

    /** A value that has been written, and how many levels it has. */
    private record Written(JsonBuffer buffer, int from, int to, int height) {}

    private final Map<String, Optional<Written>> anchors = new HashMap<>();
    private final YamlInput input;
    private final Parser events;
    private long extraBytes;

    /** The key whose value comes next. */
    private @Nullable ScalarEvent openKey;

    private Yaml(YamlInput input) {
        LoaderOptions options = new LoaderOptions();
        options.setCodePointLimit(ImportBody.MOST_BYTES);
        this.input = input;
        this.events = new ParserImpl(new StreamReader(input), options);
    }

    /** Throws IllegalArgumentException with the reason. */
    static JsonDocument toJson(Reader text, int bytes) {
        YamlInput input = new YamlInput(text);
        try {
            return new Yaml(input)
                    .document(new JsonBuffer(bytes, Math.min(MOST_ROOM, Math.max(LEAST_ROOM, 4 * bytes)), more -> {}));
        } catch (MarkedYAMLException e) {
            throw malformed(
                    e.getProblemMark(),
                    e.getProblem() + input.hintUpTo(e.getProblemMark().getLine() + 1));
        } catch (YAMLException | NumberFormatException e) {
            throw new IllegalArgumentException("is neither JSON nor YAML: " + e.getMessage(), e);
        }
    }

    static String neither(int line, int column, String problem) {
        return "is neither JSON nor YAML, at line %d, column %d: %s".formatted(line, column, problem);
    }

    private JsonDocument document(JsonBuffer out) {
        take(Event.ID.StreamStart);
        if (!take(Event.ID.DocumentStart)) {
            throw new IllegalArgumentException("is empty");
        }
        node(out, 1, false);
        take(Event.ID.DocumentEnd);
        // Some editors and templates end a file with the line that begins a document.
        while (take(Event.ID.DocumentStart)) {
            Event first = events.getEvent();
            if (!(first instanceof ScalarEvent scalar && scalar.getValue().isEmpty())) {
                throw malformed(first.getStartMark(), "a second document begins");
            }
            take(Event.ID.DocumentEnd);
        }
        return out.toDocument();
    }

    /** Gives its height. */
    private int node(JsonBuffer out, int depth, boolean isKey) {
        NodeEvent event = (NodeEvent) events.getEvent();
        input.sawEvent();
        if (event instanceof ScalarEvent scalar && scalar.isPlain()) {
            requirePlainSpaces(scalar, isKey);
        }
        openKey = isKey && event instanceof ScalarEvent key ? key : null;
        if (event instanceof AliasEvent alias) {
            return repeat(out, alias, depth, isKey);
        }
        requireShallow(depth);
        String anchor = event.getAnchor();
        if (anchor != null) {
            if (anchors.size() == MOST_ANCHORS) {
                throw new IllegalArgumentException("must have at most " + MOST_ANCHORS + " anchors");
            }
            // Until it ends, an alias to it would contain itself.
            anchors.put(anchor, Optional.empty());
        }
        int from = out.length();
        int height = 1;
        if (event instanceof ScalarEvent scalar) {
            scalar(out, scalar, isKey);
        } else if (isKey) {
            throw keyIsNoText(event);
        } else {
            height += collection(out, (CollectionStartEvent) event, depth);
        }
        if (anchor != null) {
            // Unless a value within it has taken the name since.
            anchors.replace(anchor, Optional.empty(), Optional.of(new Written(out, from, out.length(), height)));
        }
        return height;
    }

    private int repeat(JsonBuffer out, AliasEvent alias, int depth, boolean isKey) {
        if (!anchors.containsKey(alias.getAnchor())) {
            throw malformed(alias.getStartMark(), "found undefined alias " + alias.getAnchor());
        }
        Written named = anchors.get(alias.getAnchor()).orElseThrow(Yaml::tooDeep);
        requireShallow(depth + named.height() - 1);
        byte first = named.buffer().at(named.from());
        if (isKey && (first == '{' || first == '[')) {
            throw keyIsNoText(alias);
        }
        String quote = isKey && first != '"' ? "\"" : "";
        out.write(quote);
        out.repeat(named.buffer(), named.from(), named.to());
        out.write(quote);
        return named.height();
    }

    /** Gives the height of what is in it. */
    private int collection(JsonBuffer out, CollectionStartEvent start, int depth) {
        spend(start.getTag() == null ? 0 : start.getTag().length());
        boolean isMapping = start.is(Event.ID.MappingStart);
        int from = out.length();
        int height = 0;
        out.write(isMapping ? "{" : "[");
        while (!take(isMapping ? Event.ID.MappingEnd : Event.ID.SequenceEnd)) {
            if (isMapping && events.peekEvent() instanceof ScalarEvent key && isMerge(key)) {
                events.getEvent();
                height = Math.max(height, merge(out, from, depth + 1));
                continue;
            }
            out.write(out.length() > from + 1 ? "," : "");
            if (isMapping) {
                node(out, depth + 1, true);
                out.write(":");
            }
            height = Math.max(height, node(out, depth + 1, false));
        }
        out.write(isMapping ? "}" : "]");
        return height;
    }

    /** Adds the fields that the open mapping does not have yet. One that it gets later replaces them, as in JSON. */
    private int merge(JsonBuffer out, int mapping, int depth) {
        // Counted as it is written, since each merge within it has a buffer too.
        JsonBuffer given = new JsonBuffer(0, MOST_EXTRA_BYTES, this::spend);
        int height = node(given, depth, false);
        if (given.length() > ImportBody.MOST_PIECE_BYTES) {
            throw new IllegalArgumentException("has a merge of over " + ImportBody.MOST_PIECE_BYTES + " bytes");
        }
        JsonNode sources = given.toDocument().tree(0);
        spend(out.length() - mapping);
        Map<String, JsonNode> added = new LinkedHashMap<>();
        for (JsonNode source : sources.isArray() ? sources : Set.of(sources)) {
            source.forEachEntry(added::putIfAbsent);
        }
        // One at a time, since the mapping may have far more keys than a merge.
        out.namesFrom(mapping).forEach(added::remove);
        added.forEach((name, value) -> {
            out.write(out.length() > mapping + 1 ? "," : "");
            out.writeString(name);
            out.write(":" + Json.write(value));
        });
        return height;
    }

    /** As YAML 1.2 reads it, which OpenAPI asks for: {@code no}, {@code on} and dates are text. */
    private void scalar(JsonBuffer out, ScalarEvent event, boolean isKey) {
        // A directive can make a short tag stand for a long one.
        spend(event.getTag() == null ? 0 : event.getTag().length());
        String text = textOf(event);
        String tag = isKey ? Tag.STR.getValue() : tagOf(event);
        if (tag.equals(Tag.NULL.getValue())) {
            out.write("null");
        } else if (tag.equals(Tag.BOOL.getValue())
                && (text.equalsIgnoreCase("true") || text.equalsIgnoreCase("false"))) {
            out.write(String.valueOf(Boolean.parseBoolean(text)));
        } else if ((tag.equals(Tag.INT.getValue()) || tag.equals(Tag.FLOAT.getValue()))
                && NUMBER.matcher(text).matches()) {
            out.write(new BigDecimal(text).toString());
        } else {
            out.writeString(text);
        }
    }

    private void requirePlainSpaces(ScalarEvent scalar, boolean isKey) {
        String text = scalar.getValue();
        if (isKey && !text.isEmpty() && Unseen.is(text.codePointAt(0))) {
            // It would be read as a key at another level.
            throw malformed(scalar.getStartMark(), "the line is not indented with plain spaces" + Unseen.hint(text));
        }
        if (input.sawUnseen() && PlainScalar.lacksSpace(scalar, openKey)) {
            throw malformed(scalar.getStartMark(), "a plain space is needed here" + Unseen.hint(text));
        }
    }

    /** Only within quotes or a block can an unseen character at an end be meant. */
    private static String textOf(ScalarEvent scalar) {
        return scalar.isPlain() ? Unseen.trim(scalar.getValue()) : scalar.getValue();
    }

    private static boolean isMerge(ScalarEvent key) {
        return tagOf(key).equals(Tag.MERGE.getValue());
    }

    private static String tagOf(ScalarEvent scalar) {
        if (scalar.getTag() != null && !scalar.getTag().equals("!")) {
            return scalar.getTag();
        }
        return TAGS.resolve(NodeId.scalar, textOf(scalar), scalar.getImplicit().canOmitTagInPlainScalar())
                .getValue();
    }

    private boolean take(Event.ID kind) {
        return events.checkEvent(kind) && events.getEvent() != null;
    }

    private void spend(int bytes) {
        extraBytes += bytes;
        if (extraBytes > MOST_EXTRA_BYTES) {
            throw new IllegalArgumentException("must have at most " + MOST_EXTRA_BYTES
                    + " bytes of tags and merges once its aliases are written out");
        }
    }

    private static void requireShallow(int depth) {
        if (depth > Json.MOST_DEPTH) {
            throw tooDeep();
        }
    }

    private static IllegalArgumentException tooDeep() {
        return new IllegalArgumentException(
                "is too deep once its aliases are written out: it may have " + Json.MOST_DEPTH + " levels");
    }

    private static IllegalArgumentException keyIsNoText(Event key) {
        return new IllegalArgumentException(
                "has a key that is not text, at line " + (key.getStartMark().getLine() + 1));
    }

    private static IllegalArgumentException malformed(Mark place, String problem) {
        return new IllegalArgumentException(neither(place.getLine() + 1, place.getColumn() + 1, problem));
    }
}
