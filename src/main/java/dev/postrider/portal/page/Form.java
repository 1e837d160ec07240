package dev.postrider.portal.page;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import dev.postrider.base.error.ApiException;
import dev.postrider.base.json.Bodies;
import dev.postrider.base.json.QueryValues;
import java.net.URLDecoder;
import java.net.URLEncoder;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The values of a submitted form or of a query string. */
public final class Form {
    private static final int MOST_VALUES = 5000;
    private static final int MOST_LISTED = 1000;
    private static final Pattern ITEM = Pattern.compile("[^,\\s\\p{Z}]+");

    private final Map<String, List<String>> values = new LinkedHashMap<>();
    private final Bodies bodies;

    Form(String encoded, Bodies bodies) {
        this.bodies = bodies;
        String[] pairs = encoded.split("&", MOST_VALUES + 1);
        if (pairs.length > MOST_VALUES) {
            throw ApiException.tooLarge("A form may have at most " + MOST_VALUES + " values.");
        }
        for (String pair : pairs) {
            String[] parts = pair.split("=", 2);
            if (parts.length == 2) {
                values.computeIfAbsent(decode(parts[0]), name -> new ArrayList<>())
                        .add(decode(parts[1]));
            }
        }
    }

    /** Trimmed. Null when absent or blank. */
    public @Nullable String text(String name) {
        return QueryValues.text(exact(name));
    }

    /** Trimmed of plain whitespace only, since a mark of direction at its end may be meant. Null when blank. */
    public @Nullable String prose(String name) {
        return has(name) ? exact(name).strip() : null;
    }

    /** Empty when absent. */
    public String exact(String name) {
        return values.getOrDefault(name, List.of("")).get(0);
    }

    public String required(String name) {
        String text = text(name);
        if (text == null) {
            throw ApiException.invalidField(name, "is required");
        }
        return text;
    }

    public boolean has(String name) {
        return text(name) != null;
    }

    /** From ticked boxes, and from text with commas or spaces between its items. */
    public List<String> list(String name) {
        List<String> items = new ArrayList<>();
        for (String value : values.getOrDefault(name, List.of())) {
            for (Matcher item = ITEM.matcher(value); item.find(); ) {
                if (items.size() == MOST_LISTED) {
                    throw ApiException.invalidField(name, "must have at most " + MOST_LISTED + " entries");
                }
                Optional.ofNullable(QueryValues.text(item.group())).ifPresent(items::add);
            }
        }
        return List.copyOf(items);
    }

    public FormBody fields() {
        return new FormBody(this, bodies);
    }

    /** As a query string, with one value replaced or, given null, removed. */
    public String queryWith(String name, @Nullable String value) {
        Map<String, String> kept = new LinkedHashMap<>();
        values.keySet().forEach(key -> kept.put(key, exact(key)));
        kept.compute(name, (key, old) -> value);
        return kept.isEmpty()
                ? ""
                : kept.entrySet().stream()
                        .map(pair -> URLEncoder.encode(pair.getKey(), UTF_8) + "="
                                + URLEncoder.encode(pair.getValue(), UTF_8))
                        .collect(joining("&", "?", ""));
    }

    private static String decode(String encoded) {
        try {
            String text = URLDecoder.decode(encoded, UTF_8);
            if (text.indexOf(0) >= 0) {
                throw ApiException.badRequest("generic_error", "A form must not contain the NUL character.");
            }
            return text;
        } catch (IllegalArgumentException e) {
            throw ApiException.badRequest("generic_error", "The form has a % that two hex digits do not follow.");
        }
    }
}
