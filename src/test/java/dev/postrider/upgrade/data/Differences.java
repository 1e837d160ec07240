package dev.postrider.upgrade.data;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Compares JSON with what a release gave. A later release may add fields, and nothing else. */
final class Differences {
    private Differences() {}

    static List<String> between(JsonNode recorded, JsonNode now) {
        return at("", recorded, now).toList();
    }

    private static Stream<String> at(String place, JsonNode recorded, JsonNode now) {
        if (now.isMissingNode()) {
            return Stream.of(place + " is missing, and was " + recorded);
        }
        if (recorded.isObject() && now.isObject()) {
            return recorded.propertyStream()
                    .flatMap(field -> at(place + "/" + field.getKey(), field.getValue(), now.path(field.getKey())));
        }
        if (recorded.isArray() && now.isArray()) {
            return recorded.size() != now.size()
                    ? Stream.of(place + " had " + recorded.size() + " rows, and now has " + now.size())
                    : IntStream.range(0, recorded.size())
                            .boxed()
                            .flatMap(row -> at(place + "/" + row, recorded.get(row), now.get(row)));
        }
        return recorded.equals(now) ? Stream.empty() : Stream.of(place + " was " + recorded + ", and is now " + now);
    }
}
