package dev.postrider.base.paging;

import static java.util.stream.Collectors.joining;

import java.util.stream.Stream;

/**
 * SQL for about how many bytes a value costs once it is loaded and answered. Add them up with a plus sign. Many small strings cost
 * far more than their characters, so lists and maps are also charged by the entry.
 */
public final class Weight {
    private static final int PER_ELEMENT = 48;
    private static final int PER_MAP_ENTRY = 128;

    private Weight() {}

    /** Of text or bytea columns. PostgreSQL knows their lengths without reading them. */
    public static String ofText(String... columns) {
        return Stream.of(columns)
                .map("coalesce(octet_length(%s), 0)"::formatted)
                .collect(joining(" + "));
    }

    /** Of free text, as long as it is in an answer: a control character takes six bytes there. */
    public static String ofProse(String column) {
        return ofText("to_json(" + column + ")::text");
    }

    /** Of a text array. */
    public static String ofList(String column) {
        return "coalesce(octet_length(array_to_string(%1$s, '')) + %2$d * cardinality(%1$s), 0)"
                .formatted(column, PER_ELEMENT);
    }

    /** Of a jsonb object of strings. */
    public static String ofMap(String column) {
        return "octet_length(%1$s::text) + %2$d * (select count(*) from jsonb_object_keys(%1$s))"
                .formatted(column, PER_MAP_ENTRY);
    }
}
